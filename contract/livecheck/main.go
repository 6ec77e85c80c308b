// Livecheck tests the contract's assumptions against a real server. It makes
// only GET requests, and prints no name, address, ID or part of a reply.
//
// It reads DOCUMENT360_API_TOKEN, and DOCUMENT360_BASE_URL if that is set.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"

	"github.com/document360/document360"
)

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout, os.Getenv("DOCUMENT360_API_TOKEN"), os.Getenv("DOCUMENT360_BASE_URL"))
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, token, baseURL string) error {
	if token == "" {
		return errors.New("set DOCUMENT360_API_TOKEN, and DOCUMENT360_BASE_URL if the project is not in the EU")
	}
	s, err := newSurvey(token, baseURL)
	if err != nil {
		return err
	}
	if err := s.read(ctx); err != nil {
		return err
	}

	failed := 0
	for _, f := range s.findings(ctx) {
		verdict := "holds"
		if len(f.against) > 0 {
			verdict = "FAILS"
			failed++
		} else if !f.tested {
			verdict = "untested"
		}
		fmt.Fprintf(out, "%-9s %s\n", verdict, f.claim)
		for _, detail := range f.against {
			fmt.Fprintf(out, "          - %s\n", detail)
		}
	}
	fmt.Fprintf(out, "\n%d GET requests. Assumptions about writes cannot be checked this way.\n", len(s.replies))
	if failed > 0 {
		return fmt.Errorf("assumptions that do not hold: %d", failed)
	}
	return nil
}

// describe leaves out the error's own text, which may quote a URL or a reply.
func describe(err error) string {
	if e, ok := errors.AsType[*document360.APIError](err); ok {
		return fmt.Sprintf("the SDK refused a reply with status %d", e.StatusCode)
	}
	return "no whole answer came: check the base URL, the network and the quota"
}
