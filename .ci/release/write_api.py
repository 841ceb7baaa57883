"""Prints a Rust program that uses every public item of a release, with its types.

Whatever the compiler still accepts is compatible, so items may move or grow more general.
`cargo xtask record` runs it on rustdoc's JSON of each library (format 57, which Rust 1.95 writes).
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Any

Json = Any

STANDARD = ("core", "alloc", "std")
UNSTABLE_TRAITS = ("Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin")
# From where an item is defined to the first path by which a user can name it.
PUBLIC: dict[tuple[str, ...], str] = {}
NUMBERS = count(1)


class Private(Exception):
    """A user cannot write this type or trait, so cannot depend on it."""


def tagged(node: Json) -> tuple[str, Json]:
    return (node, None) if isinstance(node, str) else next(iter(node.items()))


def commas(items: Iterable[str], around: str = "") -> str:
    text = ", ".join(items)
    return f"{around[0]}{text}{around[1]}" if around and text else text


@dataclass(frozen=True)
class Speller:
    """Spells types as a user outside the crate would."""

    crate: Json
    own: str = "Self"
    elided: str = "'_"
    ours: frozenset[str] = field(default_factory=frozenset)

    def item(self, number: int) -> Json:
        return self.crate["index"][str(number)]

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.crate["paths"].get(str(number), {}).get("path", ()))

    def path(self, node: Json, bindings: Iterable[str] = ()) -> str:
        where = self.definition(node["id"])
        if where in PUBLIC:
            name = PUBLIC[where]
        elif not where or where[0] in self.ours:
            raise Private
        else:
            name = "::".join(
                ("std", where[1], where[-1]) if where[0] in STANDARD else (where[0], where[-1])
            )
        kind, given = tagged(node["args"] or "none")
        if kind == "parenthesized":
            return f"{name}({commas(map(self.type, given['inputs']))}){self.arrow(given['output'])}"
        arguments = [self.type(argument) for argument in given["args"]] if given else []
        for each in given["constraints"] if given else []:
            kind, value = tagged(each["binding"])
            right = f" = {self.type(value)}" if kind == "equality" else f": {self.bounds(value)}"
            arguments.append(each["name"] + right)
        return name + commas([*arguments, *bindings], "<>")

    def arrow(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def type(self, node: Json) -> str:
        match tagged(node):
            case "type", inner:
                return self.type(inner)
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return self.own if name == "Self" else str(name)
            case "lifetime" | "outlives", name:
                return self.elided if name in (None, "'_") else str(name)
            case "const", value:
                return str(value["expr"])
            case "tuple", items:
                return "(" + "".join(f"{self.type(item)}," for item in items) + ")"
            case "slice", item:
                return f"[{self.type(item)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", to:
                lifetime = self.type({"lifetime": to["lifetime"]})
                sign = "&" if lifetime == "'_" else f"&{lifetime} "
                return f"{sign}{'mut ' * to['is_mutable']}{self.type(to['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dyn:
                return f"dyn {' + '.join(self.path(each['trait']) for each in dyn['traits'])}"
            case "trait_bound", bound:
                return ("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"])
            case "qualified_path", of:
                return f"<{self.type(of['self_type'])} as {self.path(of['trait'])}>::{of['name']}"
        raise NotImplementedError(node)

    def bounds(self, bounds: Json) -> str:
        return " + ".join(self.type(bound) for bound in bounds if "use" not in bound)

    def generics(self, scopes: Iterable[Json]) -> tuple[list[str], list[str]]:
        """The parameters, and the predicates on them."""
        names, predicates = [], []
        for scope in scopes:
            for parameter in scope["params"]:
                name, (kind, about) = parameter["name"], tagged(parameter["kind"])
                if kind == "const":
                    names.append(f"const {name}: {self.type(about['type'])}")
                elif name != "'_" and not about.get("is_synthetic"):
                    names.append(name)
                    if about.get("bounds"):
                        predicates.append(f"{name}: {self.bounds(about['bounds'])}")
            for each in (predicate["bound_predicate"] for predicate in scope["where_predicates"]):
                predicates.append(f"{self.type(each['type'])}: {self.bounds(each['bounds'])}")
        return list(dict.fromkeys(names)), predicates

    def function(self, scopes: list[Json], signature: str, body: str, *more: str) -> str:
        names, predicates = self.generics(scopes)
        names += [name for name in ("'own", "'this") if name in signature]
        names += ["This"] * ("This" in signature + body)
        predicates += more
        head = commas(sorted(names, key=lambda name: name[0] != "'"), "<>")
        where = f" where {commas(predicates)}" if predicates else ""
        return f"fn _{next(NUMBERS)}{head}{signature}{where} {{ {body} }}"

    def call(self, path: str, function: Json, scopes: list[Json], *more: str) -> str:
        """A function of the same signature that calls it."""
        inputs = function["sig"]["inputs"]
        types = [self.type(kind) for _, kind in inputs]
        result = self
        if inputs and inputs[0][0] == "self" and types[0].startswith("&"):
            result = replace(self, elided=inputs[0][1]["borrowed_ref"]["lifetime"] or "'this")
            types[0] = result.type(inputs[0][1])
        names = [f"a{at}" for at in range(len(inputs))]
        parameters = commas(f"{name}: {kind}" for name, kind in zip(names, types, strict=True))
        signature = f"({parameters}){result.arrow(function['sig']['output'])}"
        scopes = [*scopes, function["generics"]]
        text = self.function(scopes, signature, f"{path}({commas(names)})", *more)
        return f"const {text}" if function["header"]["is_const"] else text

    def applied(self, path: str, generics: Json) -> str:
        return path + commas((parameter["name"] for parameter in generics["params"]), "<>")


def exports(speller: Speller, module: Json, prefix: str) -> Iterator[tuple[str, int]]:
    for item in map(speller.item, module["inner"]["module"]["items"]):
        kind, inner = tagged(item["inner"])
        name, number = (inner["name"], inner["id"]) if kind == "use" else (item["name"], item["id"])
        yield f"{prefix}::{name}", number
        if kind == "module":
            yield from exports(speller, item, f"{prefix}::{name}")


def pattern(speller: Speller, path: str, item: Json) -> tuple[str, str]:
    """A pattern for a struct or a variant, and statements that pin the types of its fields."""
    kind, shape = tagged(tagged(item["inner"])[1]["kind"])
    numbers = (shape or []) if kind == "tuple" or not shape else shape["fields"]
    is_open = None in numbers or "non_exhaustive" in item["attrs"]
    is_open |= isinstance(shape, dict) and shape["has_stripped_fields"]
    fields = [speller.item(number) for number in numbers if number is not None]
    names = [f"{each['name']}: f{at}" for at, each in enumerate(fields)] + [".."] * is_open
    types = (speller.type(each["inner"]["struct_field"]) for each in fields)
    pins = "".join(f"let _: &{kind} = f{at}; " for at, kind in enumerate(types))
    return f"{path} {{ {commas(names)} }}", pins


def members(speller: Speller, path: str, items: Json, scope: Json, *more: str) -> Iterator[str]:
    for item in map(speller.item, items):
        kind, inner = tagged(item["inner"])
        name = f"{path}::{item['name']}"
        if kind == "function":
            yield speller.call(name, inner, [scope], *more)
        elif kind == "assoc_const":
            result = replace(speller, elided="'static").arrow(inner["type"])
            yield speller.function([scope], f"(){result}", name, *more)


def implementations(speller: Speller, numbers: Json, *declared: Json) -> Iterator[str]:
    """rustdoc leaves the `declared` bounds of a type out of its automatic traits."""
    traits = defaultdict(list)
    for block in (speller.item(number)["inner"]["impl"] for number in numbers):
        trait, scope = block["trait"], block["generics"]
        if block["blanket_impl"] or block["is_negative"]:
            continue
        try:
            own = replace(speller, elided="'own").type(block["for"])
            inside = replace(speller, own=own)
            if trait is None:
                yield from members(inside, f"<{own}>", block["items"], scope)
            elif trait["path"] not in UNSTABLE_TRAITS:
                items = [
                    (it["name"], *tagged(it["inner"])) for it in map(inside.item, block["items"])
                ]
                types = (
                    f"{name} = {inside.type(inner['type'])}"
                    for name, kind, inner in items
                    if kind == "assoc_type"
                )
                scopes = [scope, *declared] if block["is_synthetic"] else [scope]
                inside.generics(scopes)
                traits[own, json.dumps(scopes)].append(inside.path(trait, types))
        except Private:
            if trait is None:
                raise
    for (own, key), names in traits.items():
        signature = f"(it: {own}) -> impl {' + '.join(names)}"
        yield replace(speller, own=own).function(json.loads(key), signature, "it")


def uses(speller: Speller, path: str, item: Json) -> Iterator[str]:
    kind, inner = tagged(item["inner"])
    if kind == "function":
        yield speller.call(path, inner, [])
    elif kind == "constant":
        yield f"const _: {speller.type(inner['type'])} = {path};"
    elif kind == "type_alias":
        signature = (
            f"(it: {speller.applied(path, inner['generics'])}){speller.arrow(inner['type'])}"
        )
        yield speller.function([inner["generics"]], signature, "it")
    elif kind == "trait":
        inside = replace(speller, own="This")
        yield from members(
            inside, f"<This as {path}>", inner["items"], inner["generics"], f"This: {path}"
        )
        yield from implementations(speller, inner["implementations"])
    elif kind in ("struct", "enum"):
        own = speller.applied(path, inner["generics"])
        variants = [
            (f"{path}::{it['name']}", it) for it in map(speller.item, inner.get("variants", []))
        ]
        cases = variants if kind == "enum" else [(path, item)]
        arms = ["{} => {{ {}}}".format(*pattern(speller, name, it)) for name, it in cases]
        arms += ["_ => {}"] * (kind == "enum" and "non_exhaustive" in item["attrs"])
        body = f"match {'it' if arms else '*it'} {{ {' '.join(arms)} }}"
        yield speller.function([inner["generics"]], f"(it: &{own})", body)
        yield from implementations(speller, inner["impls"], inner["generics"])
    elif kind != "module":
        raise NotImplementedError(kind)


def main(files: list[str]) -> None:
    crates = {Path(file).stem: json.loads(Path(file).read_text()) for file in sorted(files)}
    found = []
    for name, crate in crates.items():
        speller = Speller(crate, ours=frozenset(crates))
        for path, number in exports(speller, speller.item(crate["root"]), name):
            found.append((speller, path, number))
            if str(number) in crate["index"]:
                PUBLIC.setdefault(speller.definition(number), path)
    print("// Written by write_api.py. If a line no longer compiles, a user's program does not.")
    print("#![allow(warnings)]")
    for speller, path, number in found:
        print(f"\nuse {path} as _;")
        if str(number) in speller.crate["index"]:
            for line in uses(speller, path, speller.item(number)):
                print(line)


if __name__ == "__main__":
    main(sys.argv[1:])
