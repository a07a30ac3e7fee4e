/* Start-up for any Cortex-M, with output and exit through a debugger or QEMU (semihosting). */

#include "board.h"

#include <stdint.h>
#include <string.h>

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_EXIT = 0x18 };
enum { OPEN_TO_WRITE = 4, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

/* From firmware.ld. */
extern char stack_top[], data_image[], data_start[], data_end[], bss_start[], bss_end[];

int main(void);

static uintptr_t terminal;

static uintptr_t semihost(uintptr_t operation, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

void board_write(const char *bytes, size_t len) {
    const uintptr_t request[] = {terminal, (uintptr_t)bytes, len};
    semihost(SYS_WRITE, (uintptr_t)request);
}

static void fail(void) {
    for (;;) semihost(SYS_EXIT, RUN_TIME_ERROR);
}

void reset(void) {
    memcpy(data_start, data_image, (uintptr_t)data_end - (uintptr_t)data_start);
    memset(bss_start, 0, (uintptr_t)bss_end - (uintptr_t)bss_start);
    const uintptr_t request[] = {(uintptr_t) ":tt", OPEN_TO_WRITE, 3};
    terminal = semihost(SYS_OPEN, (uintptr_t)request);
    if (main() == 0) semihost(SYS_EXIT, APPLICATION_EXIT);
    fail();
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, fail, fail};
