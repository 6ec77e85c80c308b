"""Usage: main.py BASE_URL TOKEN"""

import sys

from openapi_client import (
    AccessLevel,
    AccessScope,
    ApiClient,
    ApiException,
    CategoryScope,
    Configuration,
    LanguageScope,
    ReadersApi,
    SSOUserType,
    UpdateReaderRequest,
)
from rename import UnwritableError, rename_request

SCOPES: list[AccessScope] = [
    AccessScope(access_level=AccessLevel.NONE),
    AccessScope(access_level=AccessLevel.ARTICLE),
    AccessScope(
        access_level=AccessLevel.CATEGORY,
        categories=[
            CategoryScope(
                project_version_id="rfb5c7e-fcbe-4797-b144-1a7ca2508f3",
                category_id="fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e",
                language_code="en",
            )
        ],
    ),
    AccessScope(
        access_level=AccessLevel.LANGUAGE,
        languages=[
            LanguageScope(
                project_version_id="e3f5c7e-fcbe-4797-b144-1a7ca2508f5d",
                language_code="en",
            )
        ],
    ),
    AccessScope(access_level=AccessLevel.PROJECT),
    AccessScope(access_level=AccessLevel.VERSION, project_versions=None),
]


def request(scope: AccessScope) -> UpdateReaderRequest:
    return UpdateReaderRequest(
        first_name="Peter",
        last_name="Jone",
        associated_reader_groups=[
            "se3f5c7e-fcbe-4797-b144-1a7ca2508f50",
            "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f",
        ],
        access_scope=scope,
        is_invitation_id=False,
        sso_user_type=SSOUserType.NORMAL,
    )


def update(readers: ReadersApi, reader_id: str, body: UpdateReaderRequest) -> None:
    envelope = readers.update_reader(reader_id, body)
    if not envelope.success:
        sys.exit(envelope.to_str())


def main(base_url: str, token: str) -> None:
    config = Configuration(host=base_url, api_key={"api_token": token})
    readers = ReadersApi(ApiClient(config))

    # The six published examples replace a reader unread. To keep what a reader
    # has, see rename.py.
    for number, scope in enumerate(SCOPES, start=1):
        update(readers, f"reader-{number}", request(scope))

    page = readers.list_readers(off_set=1)
    if not page.success:
        sys.exit(page.to_str())
    for reader in page.result or []:
        level = reader.access_scope.access_level if reader.access_scope else None
        print(reader.reader_id, "unknown" if level is None else level.value)
        try:
            update(readers, reader.reader_id or "", rename_request(reader, "Renamed"))
        except UnwritableError:
            print("refused", reader.reader_id)

    try:
        readers.update_reader("nobody", request(SCOPES[0]))
    except ApiException as error:
        print(error.status, error.data and error.data.errors[0].description)


if __name__ == "__main__":
    main(*sys.argv[1:])
