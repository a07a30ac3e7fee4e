# The C programs of examples-c/.

EXAMPLE_PROGRAMS := $(patsubst %,$(BUILD)/%$(EXE),audit quickstart trace)
VERIFY := $(BUILD)/verify$(EXE)
AUDIT_SOURCES := $(wildcard examples-c/audit/*.[ch])

.PHONY: run test-examples lint-examples

all: $(BUILD)/audit$(EXE) $(VERIFY)
test: test-examples
lint: lint-examples

$(BUILD)/audit$(EXE): $(AUDIT_SOURCES)
$(BUILD)/quickstart$(EXE) $(BUILD)/trace$(EXE): $(BUILD)/%$(EXE): examples-c/%.c

$(EXAMPLE_PROGRAMS): include/twosided.h $(BUILD)/libtwosided.a $(PROGRAM_OBJECTS)
	$(CC) -std=c99 $(C_WARNINGS) $(CPPFLAGS) $(CFLAGS) -Iinclude $(THREADS) $(LDFLAGS) \
		-o $@ $(filter %.c,$^) $(PROGRAM_OBJECTS) $(BUILD)/libtwosided.a

# The verifier gets neither the header nor the library.
$(VERIFY): examples-c/verify.c $(PLATFORM_FILE) $(PROGRAM_OBJECTS)
	$(CC) -std=c99 $(C_WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $< $(PROGRAM_OBJECTS)

$(BUILD)/utf-8.o: packaging/utf-8.rc $(PLATFORM_FILE)
	$(WINDRES) -o $@ $<

run: all
	$(BUILD)/audit --seats examples-c/markets/town.txt

# A plain `cargo test` leaves these out, since they need the programs.
test-examples: $(EXAMPLE_PROGRAMS) $(VERIFY)
	TWOSIDED_BUILD=$(BUILD) $(CARGO_TEST) --test examples_c

test-slow-rust: $(EXAMPLE_PROGRAMS) $(VERIFY)

lint-examples: $(EXAMPLE_PROGRAMS)
	$(CARGO) clippy --locked --features capi,header,tools --test examples_c -- -D warnings
