package document360_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
)

func TestALongListOfAddressesIsSplit(t *testing.T) {
	var emails []string
	for i := range 150 {
		emails = append(emails, fmt.Sprintf("é+%03d@example.com", i)) // 36 bytes in a query, so 56 to a part
	}
	const warned = `{"success":true,"warnings":[{"description":"w"}]}`
	client, got := script(t, warned)
	envelope, err := client.DeleteJWTReaders(t.Context(), emails...)
	require.NoError(t, err)
	assert.Len(t, envelope.Warnings, 3)
	var sent []string
	for _, r := range *got {
		assert.LessOrEqual(t, len(r.URL.RawQuery), 2048)
		sent = append(sent, r.URL.Query()["emailIds"]...)
	}
	assert.Equal(t, emails, sent)

	for failure, unknown := range map[string]bool{`404 {"success":false}`: false, "500 ": true} {
		client, got = script(t, warned, failure)
		_, err = client.DeleteJWTReaders(t.Context(), emails...)
		assert.ErrorContains(t, err, "the first 56 of 150 addresses were deleted, then the request for the next 56 failed, and 38 were not sent")
		assert.NotErrorIs(t, err, document360.ErrNotFound)
		assert.Equal(t, unknown, errors.Is(err, document360.ErrOutcomeUnknown))
		assert.Len(t, *got, 2)
	}
	assert.Equal(t, []string{"emailIds[150]"}, badFields(t, second(client.DeleteJWTReaders(t.Context(), append(emails, strings.Join(emails, ","))...))))
	assert.Len(t, *got, 2)
}
