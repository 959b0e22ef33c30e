#!/usr/bin/env node
// better-sqlite3 ships its binaries, but a lockfile cannot say so. An npm that does not know `allowScripts` therefore
// runs node-gyp, which needs Python, a compiler and a download of Node's headers. This takes its place.
console.log(`Not compiling ${process.env.npm_package_name}: it ships its binaries.`);
