# Each target installs the system packages that it needs; see docs/install.md.

PREFIX ?= /usr/local
ZSH_COMPLETIONS ?= $(PREFIX)/share/zsh/site-functions
DEBIAN13_TREE ?= /var/cache/vid2score/debian13
DEBIAN13_TARGETS ?= demo test
TEST_PACKAGES ?= ./...
VERSION := $(shell scripts/version.sh)

binary := bin/vid2score
web := internal/app/web
verovio := $(web)/engraver/verovio.mjs
basic_pitch := internal/sound/transcribe/basicpitch/model/model.json
golangci_version := v2.15.0
golangci := bin/golangci-lint-$(golangci_version)
sample := testdata/sample.mp4
sample_names := --title 'Minuet in G' --composer 'Christian Petzold'

# A target's tools pass down to its prerequisites, so one installation covers all.
tools := compiler opencv npm ffmpeg
setup = @scripts/setup.sh $(tools)

# Real prerequisites let `make && sudo make install` work where root has no Go.
sources := go.mod go.sum $(shell find calibrate cmd internal musicxml score vision \
	\( -name node_modules -o -name testdata \) -prune -o -type f ! -name '*_test.go' -print)

installed_binary := $(DESTDIR)$(PREFIX)/bin/vid2score
bash_completion := $(DESTDIR)$(PREFIX)/share/bash-completion/completions/vid2score
fish_completion := $(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d/vid2score.fish
zsh_completion := $(DESTDIR)$(ZSH_COMPLETIONS)/_vid2score
installed_licences := $(DESTDIR)$(PREFIX)/share/doc/vid2score/licences.txt
desktop_entry := $(DESTDIR)$(PREFIX)/share/applications/vid2score.desktop
desktop_icon := $(DESTDIR)$(PREFIX)/share/icons/hicolor/scalable/apps/vid2score.svg

.PHONY: build demo test lint bench install uninstall deb debian13 sample shapes weights hearing touch picture clean help
.DELETE_ON_ERROR:
# apt and npm each want to run alone, and Go uses every core by itself.
.NOTPARALLEL:

build: $(binary) ## build bin/vid2score

$(binary): $(sources) $(verovio) $(basic_pitch) bin/.version-$(VERSION)
	$(setup)
	go build -ldflags '-X main.version=$(VERSION)' -o $@ ./cmd/vid2score
	@touch $@

bin/.version-$(VERSION):
	@mkdir -p bin && rm -f bin/.version-* && touch $@

$(verovio): $(web)/package-lock.json $(web)/embed.js
	$(setup)
	cd $(web) && npm ci --omit=dev --ignore-scripts --no-audit --no-fund && npm run -s embed
	@touch $@

$(basic_pitch): scripts/basic-pitch.sh
	$(setup)
	scripts/basic-pitch.sh $(@D)

demo: tools += lilypond
demo: $(binary) ## convert the sample video to MusicXML and PDF in demo/
	$(setup)
	@mkdir -p demo
	$(binary) $(sample) $(sample_names) --format musicxml,pdf --force -o demo/

test: tools += lilypond poppler xmllint chromium yt-dlp fluidsynth
test: $(verovio) $(basic_pitch) ## run every test, in the browser too
	$(setup)
	VID2SCORE_REQUIRE_BROWSER=1 VID2SCORE_REQUIRE_MODEL=1 go test -timeout 30m $(TEST_PACKAGES)
	$(if $(filter ./... ./vision/...,$(TEST_PACKAGES)),go test -tags matprofile ./vision/... -run Leak)

lint: tools += shellcheck
lint: $(golangci) ## run go vet, golangci-lint, ShellCheck, ESLint and tsc
	$(setup)
	go vet ./...
	$(golangci) run --build-tags matprofile ./...
	shellcheck .ci/run packaging/*.sh scripts/*.sh
	cd $(web) && npm ci --ignore-scripts --no-audit --no-fund && $(with_new_node) npm run -s lint

# ESLint needs Node 20.19, and Debian 12 has 18. npm has Node as a package.
with_new_node = $(shell node -e 'process.exit(process.features.require_module ? 0 : 1)' 2>/dev/null \
	|| echo npx --yes --package node@22 --)

$(golangci):
	$(setup)
	GOBIN='$(CURDIR)/bin' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(golangci_version)
	mv bin/golangci-lint $@

bench: $(binary) ## compare a conversion with a bare decode, and run the Go benchmarks
	$(setup)
	go run ./internal/tools/bench $(BENCH_FLAGS) $(binary)
	go test -p 1 -run '^$$' -bench . -benchmem ./...

install: $(binary) ## install the command, its desktop entry, completions and third-party licences under PREFIX
	$(call create,$(installed_binary),install -m 755 $(binary))
	$(call create,$(bash_completion),$(binary) completion bash >)
	$(call create,$(fish_completion),$(binary) completion fish >)
	$(call create,$(zsh_completion),$(binary) completion zsh >)
	$(call create,$(installed_licences),$(binary) licences >)
	$(call create,$(desktop_entry),install -m 644 packaging/vid2score.desktop)
	$(call create,$(desktop_icon),install -m 644 $(web)/pages/common/icon.svg)

# Makes the file $1, readable by all, by appending its name to the command $2.
create = @echo 'installing $1' && umask 022 && mkdir -p "$$(dirname '$1')" && $2 '$1'

uninstall: ## remove what install put there
	rm -f '$(installed_binary)' '$(bash_completion)' '$(fish_completion)' '$(zsh_completion)' '$(installed_licences)' \
		'$(desktop_entry)' '$(desktop_icon)'
	@rmdir "$$(dirname '$(installed_licences)')" 2>/dev/null || true

deb: tools += dpkg-dev
deb: $(binary) ## build a Debian package in dist/
	$(setup)
	packaging/deb.sh '$(VERSION)'

debian13: tools := debootstrap npm
debian13: ## run make demo and make test on the last commit in a Debian 13 tree
	$(setup)
	scripts/debian13.sh '$(DEBIAN13_TREE)' $(DEBIAN13_TARGETS) TEST_PACKAGES='$(TEST_PACKAGES)'

sample: tools := ffmpeg
sample: ## draw testdata/sample.mp4 again
	$(setup)
	go run ./internal/tools/sample $(sample)

shapes: ## fit the detector's weights again, on clips of the test renderer
	$(setup)
	go run ./vision/internal/tools/fit $(SHAPES_FLAGS)

weights: tools := compiler
weights: ## fit the notation weights from nothing, on the training data in DATA
	$(setup)
	go run ./score/internal/tools/fit $(WEIGHTS_FLAGS) '$(DATA)'

hearing: tools := compiler npm ffmpeg soundfonts
hearing: $(basic_pitch) ## fit the nets that hear notes in a recording
	$(setup)
	go run ./internal/sound/transcribe/tools/fit $(HEARING_FLAGS)

touch: tools := compiler ffmpeg soundfonts
touch: ## fit the nets that hear loudness and pedal
	$(setup)
	go run ./internal/sound/tools/fittouch

picture: tools += poppler imagemagick
picture: demo ## make the README's picture again
	$(setup)
	scripts/picture.sh $(sample) demo/sample.pdf docs/images/frame-and-score.png

clean: ## remove all that was built or fetched
	rm -rf bin demo dist $(web)/node_modules $(web)/engraver/*.mjs $(basic_pitch) $(dir $(basic_pitch))*.bin

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z0-9]+:.*## / { printf "%-10s %s\n", $$1, $$2 }' Makefile
