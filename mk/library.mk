# The static and the shared library.

# The folders are listed too, so that removing a file also rebuilds.
KERNEL_SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f -o -type d)
RUST_ARCHIVE := $(CARGO_TARGET_DIR)/clib/libtwosided.a

require_cargo = set -- $(CARGO); command -v "$$1" > /dev/null || { \
	echo "twosided is built with Rust, but '$$1' was not found." \
		"Install Rust, or set CARGO to the path of cargo." >&2; exit 1; }

libs: $(BUILD)/libtwosided.a $(BUILD)/libtwosided.so

# Rust's archive holds all of `core` and its symbols, which collide with any other
# Rust library in the same program. So link it down to one object in which only
# the interface is global.
$(BUILD)/twosided.o: $(KERNEL_SOURCES) $(BUILD)/exports.txt
	@$(require_cargo)
	$(CARGO) rustc --locked --lib --profile clib --features clib --crate-type staticlib
	$(LD) -r --gc-sections $$(sed 's/^/-u /' $(BUILD)/exports.txt) -o $@ $(RUST_ARCHIVE)
	$(OBJCOPY) --keep-global-symbols=$(BUILD)/exports.txt --strip-unneeded -R .llvmbc -R .llvmcmd $@

$(BUILD)/exports.txt: include/twosided.h mk/library.mk
	@mkdir -p $(@D)
	sed -n 's/^[a-z].*[ *]\(twosided_[a-z0-9_]*\)(.*/\1/p' $< > $@

$(BUILD)/libtwosided.a: $(BUILD)/twosided.o
	rm -f $@
	$(AR) rcs $@ $<

$(BUILD)/libtwosided.so: $(BUILD)/twosided.o
	$(CC) -shared $(LDFLAGS) -Wl,-soname,$(SONAME) -Wl,-z,defs -o $@ $<
	ln -sf libtwosided.so $(BUILD)/$(SONAME)

# In this build the panic handler calls a function that does not exist.
.PHONY: check-no-panic
check-no-panic: $(BUILD)/exports.txt
	@$(require_cargo)
	$(CARGO) rustc --locked --lib --profile clib --features no-panic-check --crate-type staticlib \
		--target-dir $(CARGO_TARGET_DIR)/no-panic
	$(CC) -shared -Wl,-z,defs -Wl,--gc-sections $$(sed 's/^/-u /' $<) \
		-o $(BUILD)/no-panic.so $(CARGO_TARGET_DIR)/no-panic/clib/libtwosided.a
