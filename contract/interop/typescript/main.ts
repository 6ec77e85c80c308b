// Usage: main.js BASE_URL TOKEN
import createClient from "openapi-fetch";
import { AccessLevel, SSOUserType, type components, type paths } from "../../build/typescript/schema.js";

type Scope = components["schemas"]["AccessScope"];

const [baseUrl, token] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { api_token: token } });

const scopes: Scope[] = [
  { access_level: AccessLevel.NONE },
  { access_level: AccessLevel.ARTICLE },
  {
    access_level: AccessLevel.CATEGORY,
    categories: [
      {
        project_version_id: "rfb5c7e-fcbe-4797-b144-1a7ca2508f3",
        category_id: "fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e",
        language_code: "en",
      },
    ],
  },
  {
    access_level: AccessLevel.LANGUAGE,
    languages: [{ project_version_id: "e3f5c7e-fcbe-4797-b144-1a7ca2508f5d", language_code: "en" }],
  },
  { access_level: AccessLevel.PROJECT },
  { access_level: AccessLevel.VERSION, project_versions: null },
];

function request(scope: Scope): components["schemas"]["UpdateReaderRequest"] {
  return {
    first_name: "Peter",
    last_name: "Jone",
    associated_reader_groups: ["se3f5c7e-fcbe-4797-b144-1a7ca2508f50", "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f"],
    access_scope: scope,
    is_invitation_id: false,
    sso_user_type: SSOUserType.NORMAL,
  };
}

for (const [i, scope] of scopes.entries()) {
  const { data, error } = await client.PUT("/v2/Readers/{readerId}", {
    params: { path: { readerId: `reader-${i + 1}` } },
    body: request(scope),
  });
  if (!data?.success) throw new Error(JSON.stringify(data ?? error));
}

const { data } = await client.GET("/v2/Readers", { params: { query: { offSet: 1 } } });
for (const reader of data?.result ?? []) {
  console.log(`${reader.reader_id} ${reader.access_scope?.access_level}`);
}

const { response, error } = await client.PUT("/v2/Readers/{readerId}", {
  params: { path: { readerId: "nobody" } },
  body: request(scopes[0]),
});
console.log(`${response.status} ${typeof error === "object" ? error.errors?.[0].description : error}`);
