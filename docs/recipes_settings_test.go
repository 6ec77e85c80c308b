package docs

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

type scopeSettings struct {
	Level      string
	VersionIDs []string
}

func (s scopeSettings) scope() (*api.AccessScope, error) {
	switch s.Level {
	case "none":
		return document360.NoAccess(), nil
	case "version":
		return document360.VersionAccess(s.VersionIDs...), nil
	case "project":
		return document360.ProjectAccess(), nil
	default:
		return nil, fmt.Errorf("level is %q: set it to none, version or project; each replaces the whole scope", s.Level)
	}
}

// JSON is also YAML, so each text below serves both.
var decoders = map[string]func([]byte, any) error{"JSON": json.Unmarshal, "YAML": yaml.Unmarshal}

func readScope(decode func([]byte, any) error, text string) (*api.AccessScope, error) {
	var settings scopeSettings
	if err := decode([]byte(text), &settings); err != nil {
		return nil, err
	}
	return settings.scope()
}

func TestReadAScopeFromSettings(t *testing.T) {
	for text, want := range map[string]*api.AccessScope{
		`{"level": "none"}`:                              document360.NoAccess(),
		`{"level": "project"}`:                           document360.ProjectAccess(),
		`{"level": "version", "versionids": ["a", "b"]}`: document360.VersionAccess("a", "b"),
	} {
		for format, decode := range decoders {
			scope, err := readScope(decode, text)
			require.NoError(t, err, "%s %s", format, text)
			assert.Equal(t, want, scope, "%s %s", format, text)
		}
	}
}

func TestSettingsWithAMissingOrUnknownLevelFail(t *testing.T) {
	for _, text := range []string{`{}`, `{"level": null}`, `{"access_level": 3}`, `{"level": 3}`, `{"level": "projects"}`} {
		for format, decode := range decoders {
			_, err := readScope(decode, text)
			assert.Error(t, err, "%s %s", format, text)
		}
	}
}

// The guide and the doc of api.AccessScope warn of this.
func TestALevelThatWasNotReadMeansNoAccess(t *testing.T) {
	for _, c := range []struct{ format, text string }{
		{"YAML", `access_level: 3`},
		{"JSON", `{"accessLevel": 3}`},
		{"JSON", `{}`},
	} {
		var scope api.AccessScope
		require.NoError(t, decoders[c.format]([]byte(c.text), &scope))
		assert.Equal(t, document360.NoAccess(), &scope, c.text)
	}
}
