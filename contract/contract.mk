# Checks of openapi.yaml that need more than Go. The root Makefile includes this.
# Node's tools are pinned in package.json, and ogen in interop/ogen/go.mod.

OPENAPI_GENERATOR := 7.27.0

export REDOCLY_TELEMETRY := off
export REDOCLY_SUPPRESS_UPDATE_NOTICE := true

B := contract/build
NODE_TOOLS := contract/node_modules/.package-lock.json
NPM_BIN := contract/node_modules/.bin
GENERATOR := $(B)/openapi-generator-cli-$(OPENAPI_GENERATOR).jar
GENERATE := java -Dlog.level=warn -jar $(GENERATOR) generate -i openapi.yaml
VENV := $(B)/venv/installed

.PHONY: contract docs live-check interop interop-typescript interop-python interop-java interop-ogen

contract: $(NODE_TOOLS) $(call tool,$(OASDIFF)) ## Lint the spec and fail on a breaking change; takes BASE=rev and VENDOR_SPEC=path
	$(NPM_BIN)/redocly lint --config contract/redocly.yaml openapi.yaml
	export PATH="$(CURDIR)/$(dir $(call tool,$(OASDIFF))):$$PATH" && contract/breaking.sh $(or $(BASE),$(RELEASED)) && \
		VENDOR_SPEC="$(if $(VENDOR_SPEC),$$(realpath "$(VENDOR_SPEC)" || echo "$(VENDOR_SPEC)"))" go -C contract test -count=1 . ./livecheck

docs: $(NODE_TOOLS) ## Build the HTML reference, contract/build/reference.html
	$(NPM_BIN)/redocly build-docs --config contract/redocly.yaml --inlineBundle -o $(B)/reference.html openapi.yaml

live-check: ## Test our assumptions on a real server, with GETs only; needs DOCUMENT360_API_TOKEN
	@go -C contract run ./livecheck

interop: interop-typescript interop-python interop-java interop-ogen ## Generate four other clients and run them against the fake
	go -C contract test -count=1 -v ./interop

interop-typescript: $(NODE_TOOLS)
	$(NPM_BIN)/openapi-typescript openapi.yaml --enum -o $(B)/typescript/schema.ts
	$(NPM_BIN)/tsc --strict --module nodenext --target es2022 --typeRoots contract/node_modules/@types --types node \
		--rootDir contract --outDir $(B)/js contract/interop/typescript/main.ts

interop-python: $(GENERATOR) $(VENV)
	rm -rf $(B)/python
	$(GENERATE) -g python -o $(B)/python >/dev/null
	$(B)/venv/bin/python -m compileall -q $(B)/python/openapi_client
	$(B)/venv/bin/ruff check --no-cache contract/interop/python
	MYPYPATH=$(B)/python $(B)/venv/bin/mypy --strict --follow-imports=silent --cache-dir $(B)/mypy contract/interop/python/*.py

interop-java: $(GENERATOR)
	rm -rf $(B)/java
	$(GENERATE) -g java --library native -p containerDefaultToNull=true,enumUnknownDefaultCase=true -o $(B)/java >/dev/null
	mvn -q -B -f $(B)/java/pom.xml compile dependency:copy-dependencies -DincludeScope=compile
	javac -Xlint:all -Werror -cp '$(B)/java/target/classes:$(B)/java/target/dependency/*' -d $(B)/java/target/classes contract/interop/java/*.java

interop-ogen: $(call tool,$(GOLANGCI_LINT))
	go -C contract/interop/ogen tool ogen -config ogen.yml -loglevel error --target build/client --package client --clean ../../../openapi.yaml
	go -C contract/interop/ogen build -o ../../build/ogen .
	cd contract/interop/ogen && $(LINT) .

$(call tool,$(OASDIFF)):
	GOBIN="$(CURDIR)/$(@D)" go install $(OASDIFF)

$(NODE_TOOLS): contract/package-lock.json
	cd contract && npm ci --ignore-scripts

$(GENERATOR):
	mvn -q -B dependency:copy -Dartifact=org.openapitools:openapi-generator-cli:$(OPENAPI_GENERATOR) -DoutputDirectory=$(B)

$(VENV): contract/interop/python/requirements.txt
	python3 -m venv $(B)/venv
	$(B)/venv/bin/pip install -q --disable-pip-version-check -r $<
	touch $@
