import { AccessLevel, SSOUserType, type components } from "../../build/typescript/schema.js";

type Schemas = components["schemas"];

/** Unwritable means that writing the reader back could take access away. */
export class Unwritable extends Error {}

// v2 does not show the grants of any other level.
const writableLevels: AccessLevel[] = [
  AccessLevel.NONE,
  AccessLevel.CATEGORY,
  AccessLevel.VERSION,
  AccessLevel.PROJECT,
  AccessLevel.LANGUAGE,
];

/** renameRequest returns the update that sets a listed reader's first name, and keeps the rest. */
export function renameRequest(reader: Schemas["Reader"], firstName: string): Schemas["UpdateReaderRequest"] {
  if (!reader.associated_reader_groups) throw new Unwritable("the listing does not show the groups");
  return {
    first_name: firstName,
    last_name: reader.last_name,
    associated_reader_groups: reader.associated_reader_groups,
    access_scope: writableScope(reader.access_scope),
    is_invitation_id: reader.is_invite_sso_user ?? false,
    sso_user_type: reader.is_invite_sso_user ? SSOUserType.INVITED : undefined,
  };
}

function writableScope(granted: Schemas["GrantedScope"] | undefined): Schemas["AccessScope"] {
  if (granted?.access_level === undefined || !writableLevels.includes(granted.access_level)) {
    throw new Unwritable("the listing does not show the grants of this scope");
  }
  return {
    access_level: granted.access_level,
    categories: granted.categories?.map((category) => ({
      project_version_id: required(category.project_version_id),
      category_id: required(category.category_id),
      language_code: required(category.language_code),
    })),
    project_versions: granted.project_versions?.map(required),
    languages: granted.languages?.map((language) => ({
      project_version_id: required(language.project_version_id),
      language_code: required(language.language_code),
    })),
  };
}

function required(value: string | null | undefined): string {
  if (!value) throw new Unwritable("a grant lacks an ID or a language");
  return value;
}
