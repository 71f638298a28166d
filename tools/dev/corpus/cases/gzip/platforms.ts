import { deflate, fixed, gzip, range, stored, zlib } from "../../../../../lib/assembler/mod.ts";
import { FOO, literals } from "../../kit/samples.ts";
import { sweep, topic, UNLISTED_VALUE, valid } from "../../kit/topic.ts";

const LINES = literals("a\r\nb\nc\rd\x1ae\x85");
const heading = { area: "platforms", section: "RFC 1952 2.3.1" } as const;

export const GZIP_PLATFORMS = topic({ ...heading, prefix: "gzip/platform" }, [
  valid("unix", "zlib on Unix writes OS 3.", gzip(FOO, { os: 3 })),
  valid(
    "windows",
    "zlib on Windows writes OS 10, which the RFC calls TOPS-20.",
    gzip(FOO, { os: 10 }),
  ),
  valid("macos", "zlib on macOS writes OS 19, which the RFC does not list.", gzip(FOO, { os: 19 })),
  valid(
    "unix-file",
    "gzip on Unix adds the name and the time of the file.",
    gzip(FOO, { os: 3, name: "foo.txt", mtime: 1_700_000_000 }),
  ),
  valid(
    "windows-file",
    "Tools for NTFS write OS 11 with the name and the time.",
    gzip(FOO, { os: 11, name: "foo.txt", mtime: 1_700_000_000 }),
  ),
  valid("java-old", "Java up to 15 writes OS 0 everywhere.", gzip(FOO, { os: 0 })),
  valid("java", "Java from 16 on writes OS 255 everywhere.", gzip(FOO, { os: 255 })),
  valid("dotnet", "The .NET Framework writes XFL 4 and OS 0.", gzip(FOO, { xfl: 4, os: 0 })),
  valid(
    "go",
    "Go writes OS 255, and ends the data with an empty stored block.",
    gzip(deflate([fixed(["foo"]), stored()])),
  ),
  valid(
    "browser",
    "A browser writes no name, no time, and the OS byte of the system under it.",
    sweep("OS", [3, 10, 19], (os) => gzip(FOO, { os })),
  ),
  valid(
    "every-defined-os",
    "No system that the RFC lists has its text converted.",
    sweep("OS", [...range(0, 13), 255], (os) => gzip(LINES, { os })),
  ),
  valid(
    "every-other-os",
    "An OS byte that the RFC does not list changes nothing.",
    sweep("OS", range(14, 254), (os) => gzip(LINES, { os })),
    UNLISTED_VALUE,
  ),
  valid(
    "byte-order-mark",
    "A byte-order mark is data like any other.",
    gzip(literals("\xef\xbb\xbffoo\r\n"), { os: 11 }),
  ),
]);

export const ZLIB_PLATFORMS = topic({
  ...heading,
  prefix: "zlib/platform",
  section: "RFC 1950 2.2",
}, [
  valid("browser", "What a browser calls deflate is zlib with the header 78 9c.", zlib(FOO)),
  valid(
    "go",
    "Go ends the data with an empty stored block.",
    zlib(deflate([fixed(["foo"]), stored()])),
  ),
]);
