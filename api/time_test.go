package api

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestSignInTimes(t *testing.T) {
	at := time.Date(2025, 2, 3, 21, 15, 0, 0, time.UTC)
	for want, texts := range map[time.Time][]string{
		at:                {"2025-02-03T21:15:00Z", "2025-02-03T21:15:00", "2025-02-03T22:15:00.0000000+01:00"},
		at.Add(123456700): {"2025-02-03T21:15:00.1234567Z", "2025-02-03T21:15:00.1234567"},
		{}:                {"", "0001-01-01T00:00:00", "0001-01-01T00:00:00-05:00", "0001-01-01T00:00:00.0000000+05:30", "0001-01-01T05:00:00Z"},
	} {
		for _, text := range texts {
			got, err := parseLogin(text)
			assert.NoError(t, err, text)
			assert.True(t, want.Equal(got), "%s: %v", text, got)
		}
	}
	for _, text := range []string{"yesterday", " ", "2025-02-03", "2025-02-03 21:15:00", "2025/2/3 9:15 PM", "2025-02-30T21:15:00Z", "1738617300"} {
		_, err := parseLogin(text)
		assert.ErrorContains(t, err, "last_login_at", text)
	}
}
