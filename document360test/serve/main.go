// Serve runs the fake Document360 on loopback, for clients in any language. It
// prints its base URL on the first line, and keeps its state in memory.
package main

import (
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"strconv"
	"time"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func main() {
	log.SetFlags(0)
	port := flag.Int("port", 8360, "the port on 127.0.0.1, or 0 for any free one")
	readers := flag.Uint("readers", 6, "how many readers to start with, named reader-1 and so on")
	quota := flag.Uint("quota", 0, "requests allowed a minute, or 0 for no limit")
	examples := flag.Bool("examples", false, "also start with what the examples in openapi.yaml refer to")
	unknownLevel := flag.Bool("unknown-level", false, "also start with a reader whose access level openapi.yaml does not list")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q: see -help for the flags", flag.Arg(0))
	}

	fake := document360test.New()
	fake.SetQuota(document360test.Quota{PerMinute: int(*quota)})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "group-1", Title: "Everyone", AccessScope: document360.ProjectAccess()})
	for i := range *readers {
		id := fmt.Sprint("reader-", i+1)
		fake.SeedReaders(api.Reader{
			ReaderID: id, Email: id + "@example.com",
			AssociatedReaderGroups: []string{"group-1"}, AccessScope: document360.ProjectAccess(),
		})
	}
	if *examples {
		seedExamples(fake)
	}
	if *unknownLevel {
		fake.SeedReaders(api.Reader{ReaderID: "unknown-level", Email: "unknown-level@example.com", AccessScope: &api.AccessScope{AccessLevel: 9}})
	}

	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(*port)))
	if err != nil {
		log.Fatalf("%v: choose another -port", err)
	}
	fmt.Printf("http://%s\napi_token: %s\n", listener.Addr(), document360test.Token)
	log.Fatal((&http.Server{Handler: fake, ReadHeaderTimeout: time.Minute}).Serve(listener))
}
