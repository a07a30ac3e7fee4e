# The C programs of examples-c/.

EXAMPLE_PROGRAMS := $(addprefix $(BUILD)/,audit quickstart trace)

.PHONY: run

all: $(BUILD)/audit

$(EXAMPLE_PROGRAMS): $(BUILD)/%: examples-c/%.c include/twosided.h $(BUILD)/libtwosided.a
	$(CC) -std=c99 $(C_WARNINGS) $(CPPFLAGS) $(CFLAGS) -Iinclude -pthread $(LDFLAGS) -o $@ $< $(BUILD)/libtwosided.a

run: $(BUILD)/audit
	$< examples-c/markets/one-to-one.txt
