import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.ReadersApi;
import org.openapitools.client.model.AccessLevel;
import org.openapitools.client.model.AccessScope;
import org.openapitools.client.model.CategoryScope;
import org.openapitools.client.model.Envelope;
import org.openapitools.client.model.LanguageScope;
import org.openapitools.client.model.Reader;
import org.openapitools.client.model.ReaderListEnvelope;
import org.openapitools.client.model.SSOUserType;
import org.openapitools.client.model.UpdateReaderRequest;

/** Usage: Main BASE_URL TOKEN */
public final class Main {
  private static final List<AccessScope> SCOPES = List.of(
      new AccessScope().accessLevel(AccessLevel.NONE),
      new AccessScope().accessLevel(AccessLevel.ARTICLE),
      new AccessScope().accessLevel(AccessLevel.CATEGORY).addCategoriesItem(new CategoryScope()
          .projectVersionId("rfb5c7e-fcbe-4797-b144-1a7ca2508f3")
          .categoryId("fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e")
          .languageCode("en")),
      new AccessScope().accessLevel(AccessLevel.LANGUAGE).addLanguagesItem(new LanguageScope()
          .projectVersionId("e3f5c7e-fcbe-4797-b144-1a7ca2508f5d")
          .languageCode("en")),
      new AccessScope().accessLevel(AccessLevel.PROJECT),
      new AccessScope().accessLevel(AccessLevel.VERSION).projectVersions(null));

  private static UpdateReaderRequest request(AccessScope scope) {
    return new UpdateReaderRequest()
        .firstName("Peter")
        .lastName("Jone")
        .associatedReaderGroups(List.of("se3f5c7e-fcbe-4797-b144-1a7ca2508f50", "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f"))
        .accessScope(scope)
        .isInvitationId(false)
        .ssoUserType(SSOUserType.NORMAL);
  }

  private static void update(ReadersApi readers, String readerId, UpdateReaderRequest body) throws ApiException {
    Envelope envelope = readers.updateReader(readerId, body);
    if (!envelope.getSuccess()) {
      throw new IllegalStateException(envelope.toString());
    }
  }

  private static String levelOf(Reader reader) {
    AccessLevel level = reader.getAccessScope() == null ? null : reader.getAccessScope().getAccessLevel();
    if (level == null || level == AccessLevel.NUMBER_unknown_default_open_api) {
      return "unknown";
    }
    return level.getValue().toString();
  }

  public static void main(String[] args) throws Exception {
    if (new UpdateReaderRequest().getAssociatedReaderGroups() != null) {
      throw new IllegalStateException("forgotten groups would remove them all: generate with containerDefaultToNull");
    }
    ApiClient client = new ApiClient();
    client.updateBaseUri(args[0]);
    client.setRequestInterceptor(request -> request.header("api_token", args[1]));
    ReadersApi readers = new ReadersApi(client);

    // The six published examples replace a reader unread. To keep what a reader has, see Rename.java.
    for (int i = 0; i < SCOPES.size(); i++) {
      update(readers, "reader-" + (i + 1), request(SCOPES.get(i)));
    }

    ReaderListEnvelope page = readers.listReaders(1, null);
    if (!page.getSuccess()) {
      throw new IllegalStateException(page.toString());
    }
    for (Reader reader : page.getResult()) {
      System.out.println(reader.getReaderId() + " " + levelOf(reader));
      try {
        update(readers, reader.getReaderId(), Rename.request(reader, "Renamed"));
      } catch (Rename.UnwritableException e) {
        System.out.println("refused " + reader.getReaderId());
      }
    }

    try {
      readers.updateReader("nobody", request(SCOPES.get(0)));
    } catch (ApiException e) {
      Envelope envelope = client.getObjectMapper().readValue(e.getResponseBody(), Envelope.class);
      System.out.println(e.getCode() + " " + envelope.getErrors().get(0).getDescription());
    }
  }
}
