"""Builds the update that renames a listed reader, and keeps the rest."""

from openapi_client import (
    AccessLevel,
    AccessScope,
    CategoryScope,
    GrantedScope,
    LanguageScope,
    Reader,
    SSOUserType,
    UpdateReaderRequest,
)

# v2 does not show the grants of any other level.
WRITABLE_LEVELS: set[AccessLevel] = {
    AccessLevel.NONE,
    AccessLevel.CATEGORY,
    AccessLevel.VERSION,
    AccessLevel.PROJECT,
    AccessLevel.LANGUAGE,
}


class UnwritableError(Exception):
    """Writing the reader back could take access away."""


def rename_request(reader: Reader, first_name: str) -> UpdateReaderRequest:
    if reader.associated_reader_groups is None:
        raise UnwritableError("the listing does not show the groups")
    return UpdateReaderRequest(
        first_name=first_name,
        last_name=reader.last_name,
        associated_reader_groups=reader.associated_reader_groups,
        access_scope=writable_scope(reader.access_scope),
        is_invitation_id=bool(reader.is_invite_sso_user),
        sso_user_type=SSOUserType.INVITED if reader.is_invite_sso_user else None,
    )


def writable_scope(granted: GrantedScope | None) -> AccessScope:
    if granted is None or granted.access_level not in WRITABLE_LEVELS:
        raise UnwritableError("the listing does not show the grants of this scope")
    scope = AccessScope(access_level=granted.access_level)
    if granted.categories is not None:
        scope.categories = [
            CategoryScope(
                project_version_id=required(category.project_version_id),
                category_id=required(category.category_id),
                language_code=required(category.language_code),
            )
            for category in granted.categories
        ]
    if granted.project_versions is not None:
        scope.project_versions = [required(v) for v in granted.project_versions]
    if granted.languages is not None:
        scope.languages = [
            LanguageScope(
                project_version_id=required(language.project_version_id),
                language_code=required(language.language_code),
            )
            for language in granted.languages
        ]
    return scope


def required(value: str | None) -> str:
    if not value:
        raise UnwritableError("a grant lacks an ID or a language")
    return value
