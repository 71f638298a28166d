"""Grades zlib's decoder against corpus/cases.json, with nothing but corpus/README.md to go by.

Usage: python3 zlib_runner.py CASES.json [rfc|web]...
Prints one JSON line for each failure, then the number of cases that ran.
"""
import functools
import itertools
import json
import sys
import zlib

MASK = 0xFFFFFFFF
WBITS = {"gzip": 31, "zlib": 15, "raw": -15}


def generator(seed):
    x = (seed * 0x9E3779B1) & MASK or 1
    while True:
        x ^= (x << 13) & MASK
        x ^= x >> 17
        x ^= (x << 5) & MASK
        yield x


@functools.cache
def noise(seed, length):
    return bytes(x >> 24 for x in itertools.islice(generator(seed), length))


def expand(recipe):
    if isinstance(recipe, str):
        return bytes.fromhex(recipe)
    if isinstance(recipe, list):
        return b"".join(map(expand, recipe))
    if "text" in recipe:
        return recipe["text"].encode()
    length = recipe["length"]
    if "random" in recipe:
        return noise(recipe["random"], length)
    if "repeat" in recipe:
        unit = expand(recipe["repeat"])
        return (unit * (length // len(unit) + 1))[:length]
    words, text = recipe["words"].split(" "), bytearray()
    for x in generator(recipe["seed"]):
        if len(text) >= length:
            return bytes(text[:length])
        text += f"{words[x % len(words)]} ".encode()


def calls_of(case):
    for format in case["formats"]:
        for variant in case.get("variants", [{}]):
            call = {**case, **variant, "format": format}
            before, after = call.get("frames", {}).get(format, ["", ""])
            yield {**call, "input": [before, call["input"], after]}


def chunks_of(data, sizes):
    at = 0
    for size in itertools.cycle(sizes):
        if at >= len(data):
            return
        yield data[at:at + size]
        at += size


def decode(call, profile):
    """zlib decodes one stream. What may follow it, and whether FDICT may be set, is the caller's."""
    data, format = expand(call["input"]), call["format"]
    end = call.get("steps", {}).get("end")
    dictionary = call.get("options", {}).get("dictionary")
    usable = dictionary is not None and (profile, format) != ("web", "zlib")
    options = {"zdict": expand(dictionary)} if usable else {}
    decoder, pieces = zlib.decompressobj(WBITS[format], **options), []
    for chunk in chunks_of(data, call.get("chunks", [4096])):
        while chunk:
            if decoder.eof:
                if end is not None:
                    return b"".join(pieces)
                if (profile, format) != ("rfc", "gzip"):
                    raise zlib.error("bytes after the end")
                decoder = zlib.decompressobj(WBITS[format])
            pieces.append(decoder.decompress(chunk))
            chunk = decoder.unused_data
    if not decoder.eof:
        raise zlib.error("the input ends early")
    return b"".join(pieces)


def failure_of(call, profile):
    allow = call["expect"][profile]["allow"]
    try:
        output = decode(call, profile)
    except zlib.error as error:
        return None if "reject" in allow else f"rejected it: {error}"
    fields = {"accept": "output", "stop": "stopOutput"}
    if any(output == expand(call[fields[choice]]) for choice in allow if choice in fields):
        return None
    return f"gave {len(output)} bytes"


def main(path, *profiles):
    with open(path, encoding="utf-8") as file:
        cases = json.load(file)["cases"]
    cases = [case for case in cases if case["operation"] == "decompress" and not case.get("huge")]
    for profile, case in itertools.product(profiles or ["rfc"], cases):
        for call in calls_of(case):
            if failure := failure_of(call, profile):
                where = {key: call.get(key) for key in ("id", "format", "name")}
                print(json.dumps({**where, "profile": profile, "failure": failure}))
                break
    print(json.dumps({"cases": len(cases)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
