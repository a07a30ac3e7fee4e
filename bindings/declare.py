"""Writes the Python and JavaScript declarations of include/twosided.h. `make header` runs it.

With --check it writes nothing, and fails if a file is stale. It reads only the C that cbindgen
writes, and stops at any declaration that it does not understand.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
NOTICE = "Generated from twosided.h by `make header`; do not edit."
NONE = 0xFFFF_FFFF

# For each of C's numbers, its name in ctypes and its bytes in WebAssembly.
NUMBERS = {
    "uint8_t": ("c_uint8", 1),
    "uint32_t": ("c_uint32", 4),
    "uint64_t": ("c_uint64", 8),
    "size_t": ("c_size_t", 4),
    "double": ("c_double", 8),
    "status": ("c_int32", 4),
}
WASM_POINTER_BYTES = 4


@dataclass(frozen=True)
class Variable:
    """A field, a parameter or a function's result. `base` is its type without the stars."""

    name: str
    base: str
    stars: int

    @staticmethod
    def parse(declaration: str) -> "Variable":
        plain = re.sub(r"\b(const |struct |twosided_)", "", declaration).strip()
        found = re.fullmatch(r"(\w+) (\**)(\w+)", plain)
        if not found:
            raise SystemExit(f"twosided.h: cannot read the declaration {declaration.strip()!r}")
        return Variable(found[3], found[1], len(found[2]))


@dataclass(frozen=True)
class Function:
    name: str
    result: Variable
    parameters: list[Variable]

    @staticmethod
    def parse(head: str, parameters: str) -> "Function":
        result = Variable.parse(head)
        listed = [] if parameters == "void" else parameters.split(",")
        return Function(result.name, result, list(map(Variable.parse, listed)))


class Header:
    """All names are without `twosided_` and `TWOSIDED_`."""

    def __init__(self, text: str) -> None:
        code = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
        numbers = re.findall(r"(?:#define| {4}) ?TWOSIDED_(\w+) (?:= )?(\d+),?\n", code)
        self.constants = {name: int(value) for name, value in numbers}
        self.handles = re.findall(r"typedef struct twosided_(\w+) twosided_\1;", code)
        self.structs = {
            name: [Variable.parse(field) for field in body.split(";")[:-1]]
            for name, body in re.findall(r"typedef struct twosided_(\w+) \{([^}]*)\}", code)
        }
        self.callbacks = [
            Function.parse(f"{result} {name}", parameters)
            for result, name, parameters in re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*)\);", code)
        ]
        prototypes = re.findall(r"^(\w[\w ]*[ *]twosided_\w+)\(([^)]*)\);", code, re.MULTILINE)
        self.functions = [Function.parse(*prototype) for prototype in prototypes]
        unread = set(re.findall(r"\btwosided_(\w+)\(", code)) - {f.name for f in self.functions}
        if unread:
            raise SystemExit(f"twosided.h: cannot read the functions {sorted(unread)}")


def class_name(name: str) -> str:
    return name.title().replace("_", "")


def camel_case(name: str) -> str:
    return name[0] + class_name(name)[1:]


def ctype(header: Header, variable: Variable) -> str:
    base, stars = variable.base, variable.stars
    if variable.name == "context":
        # What a callback is handed back is a Python object.
        return "ctypes.py_object"
    if base in ("void", "char", *header.handles):
        kind = "None" if not stars else "ctypes.c_char_p" if base == "char" else "ctypes.c_void_p"
        stars -= 1
    else:
        kind = f"ctypes.{NUMBERS[base][0]}" if base in NUMBERS else class_name(base)
    return "POINTER(" * stars + kind + ")" * stars


def python_signature(header: Header, function: Function) -> str:
    return ", ".join(ctype(header, each) for each in (function.result, *function.parameters))


def python(header: Header) -> Iterator[str]:
    yield f'"""{NOTICE}"""\n\n# ruff: noqa: E501\n# fmt: off\n'
    yield "import ctypes\nfrom ctypes import POINTER\nfrom typing import Any\n"
    yield from (f"{name} = {value}" for name, value in ({"NONE": NONE} | header.constants).items())
    for name, fields in header.structs.items():
        yield f"\n\nclass {class_name(name)}(ctypes.Structure):\n    _fields_ = ("
        for field in fields:
            attribute = "from_" if field.name == "from" else field.name
            yield f'        ("{attribute}", {ctype(header, field)}),'
        yield "    )"
    yield "\n"
    for callback in header.callbacks:
        signature = python_signature(header, callback)
        yield f"{class_name(callback.name)} = ctypes.CFUNCTYPE({signature})\n"
    yield "# The type of each function's result, and then those of its parameters."
    yield "SIGNATURES: dict[str, list[Any]] = {"
    for function in header.functions:
        yield f'    "twosided_{function.name}": [{python_signature(header, function)}],'
    yield "}"


def javascript_constants(header: Header) -> Iterator[str]:
    yield f"// The header's constants. {NOTICE}\n"
    yield from (f"export const {name} = {value};" for name, value in header.constants.items())


def round_up(offset: int, alignment: int) -> int:
    return -(-offset // alignment) * alignment


def javascript_structs(header: Header) -> Iterator[str]:
    """Lays out each struct as C does on wasm32: a field is aligned to its widest number."""
    size_and_alignment = {name: (size, size) for name, (_, size) in NUMBERS.items()}
    for name, fields in header.structs.items():
        types, places, end, widest = [], [], 0, 1
        for field in fields:
            pointer = WASM_POINTER_BYTES, WASM_POINTER_BYTES
            size, alignment = pointer if field.stars else size_and_alignment[field.base]
            nested = not field.stars and field.base in header.structs
            if not nested and not field.stars and field.base in ("double", "uint8_t"):
                raise SystemExit(f"twosided.h: frame.mjs cannot read {name}.{field.name}")
            offset = round_up(end, alignment)
            end, widest = offset + size, max(widest, alignment)
            key, kind = camel_case(field.name), camel_case(field.base) if nested else size
            types.append(f"{key}: {class_name(field.base) if nested else 'number'}")
            places.append(f'["{key}", {offset}, {kind}]')
        end = round_up(end, widest)
        size_and_alignment[name] = end, widest
        yield f"\n/** @typedef {{{{ {', '.join(types)} }}}} {class_name(name)} */"
        yield f"/** @type {{Layout<{class_name(name)}>}} */"
        layout = f"bytes: {end}, fields: [{', '.join(places)}]"
        yield f"export const {camel_case(name)} = {{ {layout} }};"


def javascript(header: Header) -> Iterator[str]:
    yield f"// The header's structs and functions, as on wasm32. {NOTICE}\n"
    yield f"export const NONE = {NONE};\n"
    yield """/**
 * A struct that reads as a T. Each field has its name, its offset, and its bytes or its own layout.
 * @template T
 * @typedef {object} Layout
 * @property {number} bytes
 * @property {[string, number, number | Layout<object>][]} fields
 * @property {T} [reads] Never set: it only carries the type.
 */"""
    yield from javascript_structs(header)
    yield "\n/** The names of each function's parameters. @type {Record<string, string[]>} */"
    yield "export const PARAMETERS = {"
    for function in header.functions:
        names = ", ".join(f'"{parameter.name}"' for parameter in function.parameters)
        yield f"  {function.name}: [{names}],"
    yield "};"


OUTPUTS = {
    "bindings/python/src/twosided/_declarations.py": python,
    "bindings/wasm/constants.mjs": javascript_constants,
    "bindings/wasm/declarations.mjs": javascript,
}


def main() -> None:
    if sys.argv[1:] not in ([], ["--check"]):
        raise SystemExit("usage: declare.py [--check]")
    header = Header((ROOT / "include/twosided.h").read_text(encoding="utf-8"))
    for name, lines in OUTPUTS.items():
        path, text = ROOT / name, "\n".join(lines(header)) + "\n"
        if not sys.argv[1:]:
            path.write_text(text, encoding="utf-8", newline="\n")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            raise SystemExit(f"{name} is stale: run `make header`")


if __name__ == "__main__":
    main()
