import java.util.EnumSet;
import java.util.Set;
import org.openapitools.client.model.AccessLevel;
import org.openapitools.client.model.AccessScope;
import org.openapitools.client.model.CategoryScope;
import org.openapitools.client.model.GrantedCategory;
import org.openapitools.client.model.GrantedLanguage;
import org.openapitools.client.model.GrantedScope;
import org.openapitools.client.model.LanguageScope;
import org.openapitools.client.model.Reader;
import org.openapitools.client.model.SSOUserType;
import org.openapitools.client.model.UpdateReaderRequest;

/** Builds the update that renames a listed reader, and keeps the rest. */
final class Rename {
  /** Writing the reader back could take access away. */
  static final class UnwritableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnwritableException(String reason) {
      super(reason);
    }
  }

  // v2 does not show the grants of any other level.
  private static final Set<AccessLevel> WRITABLE_LEVELS = EnumSet.of(
      AccessLevel.NONE, AccessLevel.CATEGORY, AccessLevel.VERSION, AccessLevel.PROJECT, AccessLevel.LANGUAGE);

  static UpdateReaderRequest request(Reader reader, String firstName) {
    if (reader.getAssociatedReaderGroups() == null) {
      throw new UnwritableException("the listing does not show the groups");
    }
    boolean isInvited = Boolean.TRUE.equals(reader.getIsInviteSsoUser());
    return new UpdateReaderRequest()
        .firstName(firstName)
        .lastName(reader.getLastName())
        .associatedReaderGroups(reader.getAssociatedReaderGroups())
        .accessScope(writableScope(reader.getAccessScope()))
        .isInvitationId(isInvited)
        .ssoUserType(isInvited ? SSOUserType.INVITED : null);
  }

  private static AccessScope writableScope(GrantedScope granted) {
    if (granted == null || !WRITABLE_LEVELS.contains(granted.getAccessLevel())) {
      throw new UnwritableException("the listing does not show the grants of this scope");
    }
    AccessScope scope = new AccessScope().accessLevel(granted.getAccessLevel());
    if (granted.getCategories() != null) {
      scope.setCategories(granted.getCategories().stream().map(Rename::writableCategory).toList());
    }
    if (granted.getProjectVersions() != null) {
      scope.setProjectVersions(granted.getProjectVersions().stream().map(Rename::required).toList());
    }
    if (granted.getLanguages() != null) {
      scope.setLanguages(granted.getLanguages().stream().map(Rename::writableLanguage).toList());
    }
    return scope;
  }

  private static CategoryScope writableCategory(GrantedCategory granted) {
    return new CategoryScope()
        .projectVersionId(required(granted.getProjectVersionId()))
        .categoryId(required(granted.getCategoryId()))
        .languageCode(required(granted.getLanguageCode()));
  }

  private static LanguageScope writableLanguage(GrantedLanguage granted) {
    return new LanguageScope()
        .projectVersionId(required(granted.getProjectVersionId()))
        .languageCode(required(granted.getLanguageCode()));
  }

  private static String required(String value) {
    if (value == null || value.isEmpty()) {
      throw new UnwritableException("a grant lacks an ID or a language");
    }
    return value;
  }
}
