package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
)

// UnmarshalJSON refuses a missing level and an unknown key, either of which would
// give another scope than was meant. A listing's scopes are read more leniently.
//
// A struct that embeds AccessScope inherits this method, and so gets an error for
// its own keys. Give the scope a named field instead.
func (s *AccessScope) UnmarshalJSON(data []byte) error {
	const unembed = "if your struct embeds api.AccessScope, give the scope a named field"
	if string(data) == "null" {
		return nil
	}
	if s == nil {
		return errors.New("access scope: the pointer is nil: " + unembed)
	}

	var granted grantedScope
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&granted); err != nil {
		return fmt.Errorf("access scope: %w: write it as openapi.yaml does; %s", err, unembed)
	}
	scope := granted.known()
	if scope == nil {
		return errors.New(`access scope: access_level is missing or is no whole number: write one like "access_level": 1`)
	}
	*s = *scope
	return nil
}

// scopeFields is AccessScope without its UnmarshalJSON.
type scopeFields AccessScope

// grantedScope tells a missing level from level 0. Without it, a scope that the
// service left blank would be written back as "no access".
type grantedScope struct {
	scopeFields
	Level json.RawMessage `json:"access_level"`
}

// known returns nil if the scope has no level.
func (s grantedScope) known() *AccessScope {
	level, err := strconv.ParseInt(string(s.Level), 10, 32)
	if err != nil {
		return nil
	}
	scope := AccessScope(s.scopeFields)
	scope.AccessLevel = AccessLevel(level)
	if scope.AccessLevel == AccessLevelNone {
		scope.markNoAccess()
	}
	return &scope
}

// markNoAccess gives the empty lists the form that they have in document360.NoAccess.
func (s *AccessScope) markNoAccess() {
	if len(s.Categories) == 0 {
		s.Categories = []CategoryScope{}
	}
	if len(s.ProjectVersions) == 0 {
		s.ProjectVersions = nil
	}
	if len(s.Languages) == 0 {
		s.Languages = nil
	}
}
