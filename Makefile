GO      ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
GRID    ?= data/grids/default.toml
OUT     ?= data/out
DB      ?= $(or $(DMPDB_DB),dmpdb.sqlite)
LINT    ?= $(GO) run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: build extension data test test-long lint kernels clean

build:
	$(GO) build -ldflags '-X main.version=$(VERSION)' -o bin/dmpdb ./cmd/dmpdb

# The loadable SQLite extension. It needs sqlite3ext.h (Debian: libsqlite3-dev).
extension:
	$(GO) build -tags extension -buildmode=c-shared -o bin/dmpdb.so ./cmd/extension
	rm -f bin/dmpdb.h

data: build
	bin/dmpdb --db '$(DB)' generate --grid '$(GRID)'
	bin/dmpdb --db '$(DB)' export --out '$(OUT)/tables'
	bin/dmpdb --db '$(DB)' site --out '$(OUT)/site'

test:
	$(GO) test ./...

test-long:
	$(GO) test -tags long -timeout 3h ./...

lint:
	$(LINT) run ./...

# The assembly is committed; this writes it again from internal/math/simd/_gen.
kernels:
	$(GO) generate ./internal/math/simd

clean:
	rm -rf bin dist

-include packaging/packaging.mk
