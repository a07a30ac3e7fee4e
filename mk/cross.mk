# Other targets: libraries for devices, WebAssembly, and `make cross`, which runs them.

NODE ?= node
NPM ?= npm
CROSS := $(BUILD)/cross

M4 := thumbv7em-none-eabi
M0 := thumbv6m-none-eabi
POWERPC := powerpc-unknown-linux-gnu
WASM := wasm32-unknown-unknown

# What `make cross-lib` builds for, and the prefix of that target's binutils.
CROSS_TARGET ?= $(M4)
CROSS_PREFIX ?= arm-none-eabi-

.PHONY: cross cross-lib cross-answers cross-budgets cross-js cross-docs wasm lint-js

cross: cross-answers cross-js cross-docs cross-budgets
lint: lint-js

# --- The libraries

cross-lib: $(CROSS)/$(CROSS_TARGET)/libtwosided.a

$(CROSS)/%: private PREFIX_OF_TOOLS = $(CROSS_PREFIX)
$(CROSS)/%: private PROFILE = firmware
$(CROSS)/$(POWERPC)/%: private PREFIX_OF_TOOLS = powerpc-linux-gnu-
$(CROSS)/$(POWERPC)/%: private PROFILE = clib

# Builds the kernel with the options $2, and links it down to the object $1, in which only the
# functions listed in $3 are global. It is as the host's library, but keeps the names that the stack
# analysis prints. Beside a bare-metal C library, which has no note on the stack, ours would draw a warning.
define cross_object
$(call build_kernel,$(@D)/rust.a,$*,$(PROFILE),staticlib,$2)
$(PREFIX_OF_TOOLS)ld -r --gc-sections $$(sed 's/^/-u /' $3) -o $1 $(@D)/rust.a
$(PREFIX_OF_TOOLS)objcopy --keep-global-symbols=$3 --strip-debug $(NEVER_UNWINDS) \
	-R .llvmbc -R .llvmcmd $(if $(findstring -none-,$*),-R .note.GNU-stack) $1
endef

# The functions behind the features `sparse`, `held` and `groups`.
NEEDS_FEATURES := sparse|_grow|_hold_run|_held_|group|_bring_about|_with_help|_efficient_

$(CROSS)/dense-exports.txt: $(BUILD)/exports.txt mk/cross.mk
	@mkdir -p $(@D)
	grep -Ev '$(NEEDS_FEATURES)' $< > $@

# The first object lacks those features, and has weak symbols. Only a program that names one of
# their functions draws in the second, whose symbols then win, so that --gc-sections drops the first.
$(CROSS)/%/libtwosided.a: $(KERNEL_SOURCES) $(BUILD)/exports.txt $(CROSS)/dense-exports.txt mk/cross.mk
	@$(call require_tool,$(PREFIX_OF_TOOLS)ld)
	$(call cross_object,$(@D)/twosided-dense.o,--no-default-features --features 'text generate',$(CROSS)/dense-exports.txt)
	$(PREFIX_OF_TOOLS)objcopy --weaken-symbols=$(CROSS)/dense-exports.txt $(@D)/twosided-dense.o
	$(call cross_object,$(@D)/twosided.o,,$(BUILD)/exports.txt)
	rm -f $@
	$(PREFIX_OF_TOOLS)ar rcs $@ $(@D)/twosided-dense.o $(@D)/twosided.o

wasm: $(BUILD)/wasm/twosided.wasm $(patsubst bindings/%,$(BUILD)/%,$(wildcard bindings/wasm/*.mjs))

# Debian's rustc-web has no linker for WebAssembly, so it borrows rustup's.
RUST_LLD = $(shell $(RUSTC) --print target-libdir)/../bin/rust-lld
WASM_FLAGS = -- -C strip=symbols -C link-arg=-zstack-size=65536 $(if $(call from_source,$(WASM)),-C linker=$(RUST_LLD))

$(BUILD)/wasm/twosided.wasm: $(KERNEL_SOURCES)
	$(call build_kernel,$@,$(WASM),clib,cdylib,$(WASM_FLAGS))

$(BUILD)/wasm/%.mjs: bindings/wasm/%.mjs
	@mkdir -p $(@D)
	cp $< $@

# --- The programs: the example firmware at two sizes, and the batch

FIRMWARE := examples-c/firmware
CROSS_HEADERS := include/twosided.h $(wildcard $(FIRMWARE)/*.h tests/cross/*.h) mk/cross.mk
CROSS_CFLAGS := -std=c99 $(C_WARNINGS) -Os -Iinclude -I$(FIRMWARE)

SOURCES_firmware-64 := $(FIRMWARE)/main.c $(FIRMWARE)/console.c
SOURCES_firmware-32 := $(SOURCES_firmware-64)
SOURCES_batch := $(addprefix tests/cross/,batch.c queries.c audit.c lattice.c groups.c review.c helpers.c transcript.c) $(FIRMWARE)/console.c
CROSS_SOURCES := $(wildcard $(FIRMWARE)/*.c $(FIRMWARE)/*.ld tests/cross/*.c) $(CROSS_HEADERS)

%/firmware-32.elf: private PROGRAM_FLAGS = -DAGENTS=32
$(CROSS)/$(M0)/firmware-32.elf: private MEMORY = ram_size=16K
$(CROSS)/$(M0)/batch.elf: private MEMORY = ram_size=16M stack_size=8K
$(CROSS)/$(M4)/batch.elf: private MEMORY = ram_size=16M stack_size=8K ram_start=0x21000000

$(CROSS)/host/%.elf: $(CROSS_SOURCES) $(BUILD)/libtwosided.a
	@mkdir -p $(@D)
	$(CC) $(CROSS_CFLAGS) $(PROGRAM_FLAGS) -o $@ $(SOURCES_$*) tests/cross/hosted.c $(BUILD)/libtwosided.a

$(CROSS)/$(POWERPC)/%.elf: $(CROSS_SOURCES) $(CROSS)/$(POWERPC)/libtwosided.a
	@$(call require_tool,powerpc-linux-gnu-gcc)
	powerpc-linux-gnu-gcc $(CROSS_CFLAGS) -static -o $@ $(SOURCES_$*) tests/cross/hosted.c $(@D)/libtwosided.a

# Nothing provides _sbrk, so a use of the heap would fail the link.
define link_firmware
@$(call require_tool,arm-none-eabi-gcc)
arm-none-eabi-gcc -mcpu=$1 $(CROSS_CFLAGS) $(PROGRAM_FLAGS) --specs=nano.specs -nostartfiles -Wl,--gc-sections \
	$(MEMORY:%=-Wl,--defsym=%) -T $(FIRMWARE)/firmware.ld -o $@ $(SOURCES_$*) $(FIRMWARE)/board.c $(@D)/libtwosided.a
endef

$(CROSS)/$(M4)/%.elf: $(CROSS_SOURCES) $(CROSS)/$(M4)/libtwosided.a
	$(call link_firmware,cortex-m4)

$(CROSS)/$(M0)/%.elf: $(CROSS_SOURCES) $(CROSS)/$(M0)/libtwosided.a
	$(call link_firmware,cortex-m0)

# --- Running them

# .ci/install unpacks the emulator here if it cannot install it.
export_qemu = export PATH="$$PATH:$(abspath $(CROSS)/qemu)"
QEMU_FLAGS := -display none -monitor none -serial none -semihosting -kernel

$(CROSS)/$(M4)/%.txt: private EMULATOR = qemu-system-arm -M mps2-an386 $(QEMU_FLAGS)
$(CROSS)/$(M0)/%.txt: private EMULATOR = qemu-system-arm -M microbit $(QEMU_FLAGS)
# The batch's widest markets need more RAM than the board has.
$(CROSS)/$(M0)/batch.txt: private EMULATOR = qemu-system-arm -M microbit -global nrf51-soc.sram-size=0x1000000 $(QEMU_FLAGS)
$(CROSS)/$(POWERPC)/%.txt: private EMULATOR = qemu-ppc

$(CROSS)/%.txt: $(CROSS)/%.elf
	@$(export_qemu); $(call require_tool,$(firstword $(EMULATOR) $<)); \
	timeout 300 $(EMULATOR) $< < /dev/null > $@ || { echo "$< failed after:" >&2; tail -c 300 $@ >&2; exit 1; }

CROSS_RUNS := $(M4)/firmware-64 $(M0)/firmware-32 $(M4)/batch $(M0)/batch $(POWERPC)/batch
CROSS_PROGRAMS := $(CROSS_RUNS) $(addprefix host/,$(sort $(notdir $(CROSS_RUNS))))

# Named as targets, so that make keeps them.
$(CROSS_PROGRAMS:%=$(CROSS)/%.elf) $(foreach target,$(M4) $(M0) $(POWERPC),$(CROSS)/$(target)/libtwosided.a):

cross-answers: $(CROSS_PROGRAMS:%=$(CROSS)/%.txt)
	@for run in $(CROSS_RUNS); do \
		sed '/^stack /d' $(CROSS)/$$run.txt | cmp - $(CROSS)/host/$${run#*/}.txt || { \
			echo "$(CROSS)/$$run.txt differs from the host's answers" >&2; exit 1; }; \
		echo "ok: $$run gives the host's answers"; \
	done

cross-budgets: $(CROSS)/$(M4)/batch.txt $(CROSS)/$(M4)/firmware-64.elf
	@$(call require_tool,$(NODE))
	$(NODE) tests/cross/budgets.mjs $(CROSS)/$(M4) $(BUILD)/exports.txt

cross-js: wasm $(CROSS)/host/batch.txt
	@$(call require_tool,$(NODE))
	@$(call require_tool,arm-none-eabi-as)
	BUILD=$(abspath $(BUILD)) $(NODE) --test --test-reporter=spec tests/cross/*.test.mjs

cross-docs: wasm $(CROSS)/$(M4)/libtwosided.a $(CROSS)/host/firmware-64.txt
	@$(export_qemu); $(foreach tool,$(NODE) arm-none-eabi-gcc qemu-system-arm,$(call require_tool,$(tool));) \
	BUILD=$(abspath $(BUILD)) CARGO_TARGET_DIR=$(abspath $(CARGO_TARGET_DIR)) bash tests/cross/docs.sh

# --- ESLint on all the JavaScript, and TypeScript's checker on the module

JS_TOOLS := $(BUILD)/js

$(JS_TOOLS)/installed: $(wildcard tests/cross/lint/*)
	@$(call require_tool,$(NPM))
	@mkdir -p $(@D)
	cp $^ $(@D)
	cd $(@D) && $(NPM) ci --no-audit --no-fund --ignore-scripts
	touch $@

TSC = $(JS_TOOLS)/node_modules/.bin/tsc --allowJs --checkJs --strict --skipLibCheck --target es2022 \
	--module nodenext --typeRoots $(JS_TOOLS)/node_modules/@types --types node

lint-js: $(JS_TOOLS)/installed
	$(JS_TOOLS)/node_modules/.bin/eslint --config $(JS_TOOLS)/eslint.config.mjs --max-warnings 0 \
		bindings/wasm/*.mjs tests/cross tests/packaging
	$(TSC) --noEmit bindings/wasm/*.mjs
