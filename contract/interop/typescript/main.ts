// Usage: main.js BASE_URL TOKEN
import createClient from "openapi-fetch";
import { AccessLevel, SSOUserType, type components, type paths } from "../../build/typescript/schema.js";
import { renameRequest, Unwritable } from "./rename.js";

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

async function update(readerId: string, body: components["schemas"]["UpdateReaderRequest"]): Promise<void> {
  const { data, error } = await client.PUT("/v2/Readers/{readerId}", { params: { path: { readerId } }, body });
  if (!data?.success) throw new Error(JSON.stringify(data ?? error));
}

// The six published examples replace a reader unread. To keep what a reader has, see rename.ts.
for (const [i, scope] of scopes.entries()) {
  await update(`reader-${i + 1}`, request(scope));
}

const page = await client.GET("/v2/Readers", { params: { query: { offSet: 1 } } });
if (!page.data?.success) throw new Error(JSON.stringify(page.data ?? page.error));
for (const reader of page.data.result ?? []) {
  console.log(`${reader.reader_id} ${reader.access_scope?.access_level}`);
  try {
    await update(reader.reader_id ?? "", renameRequest(reader, "Renamed"));
  } catch (error) {
    if (!(error instanceof Unwritable)) throw error;
    console.log(`refused ${reader.reader_id}`);
  }
}

const { response, error } = await client.PUT("/v2/Readers/{readerId}", {
  params: { path: { readerId: "nobody" } },
  body: request(scopes[0]),
});
console.log(`${response.status} ${typeof error === "object" ? error.errors?.[0].description : error}`);
