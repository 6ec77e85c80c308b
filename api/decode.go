package api

import (
	"encoding/json"
)

// UnmarshalJSON reads a timestamp without a zone as UTC, and a scope without a
// numeric level as nil. Null groups become an empty list, which an update accepts.
// If the groups are missing, they stay nil.
func (r *Reader) UnmarshalJSON(data []byte) error {
	type plain Reader
	wire := struct {
		*plain
		AccessScope grantedScope `json:"access_scope"`
		Groups      shownIDs     `json:"associated_reader_groups"`
		LastLoginAt string       `json:"last_login_at"`
	}{plain: (*plain)(r), Groups: r.AssociatedReaderGroups}
	err := json.Unmarshal(data, &wire)
	if err != nil {
		return err
	}
	r.AccessScope = wire.AccessScope.known()
	r.AssociatedReaderGroups = wire.Groups
	r.LastLoginAt, err = parseLogin(wire.LastLoginAt)
	return err
}

// UnmarshalJSON reads a scope without a numeric level as nil.
func (g *ReaderGroup) UnmarshalJSON(data []byte) error {
	type plain ReaderGroup
	wire := struct {
		*plain
		AccessScope grantedScope `json:"access_scope"`
	}{plain: (*plain)(g)}
	if err := json.Unmarshal(data, &wire); err != nil {
		return err
	}
	g.AccessScope = wire.AccessScope.known()
	return nil
}

// shownIDs tells a null list, which means none, from a missing one.
type shownIDs []string

func (ids *shownIDs) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*ids = shownIDs{}
		return nil
	}
	return json.Unmarshal(data, (*[]string)(ids))
}
