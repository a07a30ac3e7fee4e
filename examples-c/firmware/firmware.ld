/* Flash at address 0 and one bank of RAM. Override the sizes with --defsym, before -T. */

ram_start = DEFINED(ram_start) ? ram_start : 0x20000000;
ram_size = DEFINED(ram_size) ? ram_size : 32K;
stack_size = DEFINED(stack_size) ? stack_size : 1536;

MEMORY {
    FLASH (rx) : ORIGIN = 0, LENGTH = 256K
    RAM (rw) : ORIGIN = ram_start, LENGTH = ram_size
}

ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH

    /* The stack comes first, so that an overflow leaves RAM instead of damaging the market. */
    .stack (NOLOAD) : { . += stack_size; stack_top = .; } > RAM
    .data : ALIGN(8) { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : ALIGN(8) { bss_start = .; *(.bss*) *(COMMON) bss_end = .; } > RAM AT > RAM
    data_image = LOADADDR(.data);

    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) }
}
