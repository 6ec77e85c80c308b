package transport

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"
)

// secret keeps the token in closures, which fmt cannot print with any verb.
type secret struct {
	value   func() string
	pattern func() *regexp.Regexp
}

func newSecret(token string) secret {
	return secret{
		value:   func() string { return token },
		pattern: sync.OnceValue(func() *regexp.Regexp { return echoPattern(token) }),
	}
}

// echoPattern matches the token as a server might echo it. Tokens hold + / and =,
// which an echo may escape for JSON, a URL or HTML.
func echoPattern(token string) *regexp.Regexp {
	var expr strings.Builder
	for _, r := range token {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			expr.WriteRune(r)
		} else {
			// For a slash, that is / or \/ or \u002f or %2f or &#x2f; or &#47;.
			fmt.Fprintf(&expr, `(?i:\\?\x{%[1]x}|\\u%04[1]x|%%%02[1]x|&#x%[1]x;|&#%[1]d;)`, r)
		}
	}
	if isShortWord, _ := regexp.MatchString(`^\w{1,7}$`, token); isShortWord {
		// A placeholder such as "t" must not shred the words around it.
		return regexp.MustCompile(`\b` + expr.String() + `\b`)
	}
	return regexp.MustCompile(expr.String())
}

func (s secret) redact(text string) string {
	return s.pattern().ReplaceAllLiteralString(text, "[redacted]")
}

// hide keeps the token out of the text of err, which may quote a malformed reply.
func (s secret) hide(err error) error {
	text := s.redact(err.Error())
	if text == err.Error() {
		return err
	}
	return &hiddenError{text: text, cause: func() error { return err }}
}

type hiddenError struct {
	text  string
	cause func() error // a closure, so that fmt cannot print it
}

func (e *hiddenError) Error() string { return e.text }
func (e *hiddenError) Unwrap() error { return e.cause() }

// Redact returns text without the token, in case the server echoed it.
func (t *Transport) Redact(text string) string { return t.token.redact(text) }
