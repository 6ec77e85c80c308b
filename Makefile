GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
OASDIFF := github.com/oasdiff/oasdiff@v1.39.0
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

# The latest release. Programs written against it must keep working.
RELEASED := 84dac32

FUZZTIME := 3m

# A go.work above the clone would hide the modules in contract/, and add others.
export GOWORK := off

# A tool's folder is named after its version, so a new pin installs afresh.
tool = contract/build/bin/$(notdir $(1))/$(firstword $(subst @, ,$(notdir $(1))))
LINT := "$(CURDIR)/$(call tool,$(GOLANGCI_LINT))" run

.PHONY: help generate test lint compat fuzz bench
help: ## List the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed 's/:.*## /\t/' | expand -t 14

generate: ## Write api/ from openapi.yaml
	go generate ./...

test: ## Run the tests; TESTFLAGS=-race adds the race detector
	go test $(TESTFLAGS) ./...

lint: $(call tool,$(GOLANGCI_LINT)) ## Run golangci-lint
	$(LINT) ./...
	cd contract && $(LINT) ./...

compat: $(call tool,$(APIDIFF)) ## Fail on a change to the Go API that breaks the latest release
	PATH="$(CURDIR)/$(<D):$$PATH" contract/compat.sh $(RELEASED)

fuzz: ## Fuzz the reply decoder and the rate-limit headers; takes FUZZTIME=3m
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./internal/reply
	go test -run '^$$' -fuzz . -fuzztime $(FUZZTIME) ./internal/transport

bench: ## Print the figures in docs/performance.md
	@out=$$(go test -count=1 -v -run Figures ./internal/transport && go test -count=1 -v -run Figures . -whole-grid) || { echo "$$out"; exit 1; }; \
		echo "$$out" | sed -n 's/.*figure: //p'
	@go test -run '^$$' -bench 'Update|List' -benchtime 10s .
	@go test -run '^$$' -bench 'Apply|ReplyCost' -benchtime 3x .

$(call tool,$(GOLANGCI_LINT)):
	GOBIN="$(CURDIR)/$(@D)" go install $(GOLANGCI_LINT)

$(call tool,$(APIDIFF)):
	GOBIN="$(CURDIR)/$(@D)" go install $(APIDIFF)

include contract/contract.mk
