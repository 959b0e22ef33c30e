import { importOwn, type Patch } from './patch.ts';

const DATABASE = 'runtime/node/community/db-handler.js';

/** Signing and verifying in JavaScript is most of a host's work. */
const useNativeCurves = ['signer/signatures.js', 'signer/util.js'].map((file): Patch => ({
  file,
  find: /import \{ ed25519 \} from "@noble\/curves\/ed25519\.js";/g,
  occurrences: 1,
  replacement: `import * as portable from '@noble/curves/ed25519.js';
      ${importOwn('{ nativeEd25519 }', 'wire/native-curves')}
      const ed25519 = { ...portable.ed25519, ...nativeEd25519(portable.ed25519) };`,
}));

/** pkc-js makes six loggers each time that it verifies a post. */
const reuseLoggers: Patch = {
  file: 'node/logger.js',
  find: /function Logger\(namespace\) \{\s+return BaseLogger\(namespace\);/g,
  occurrences: 1,
  replacement: `const loggers = new Map();
    function Logger(namespace) {
      if (loggers.size > 1000) loggers.clear();
      if (!loggers.has(namespace)) loggers.set(namespace, BaseLogger(namespace));
      return loggers.get(namespace);`,
};

/**
 * pkc-js flushes a score for each message to disk, to choose among providers. We give it one, at a new address each
 * run.
 */
const keepNoScores: Patch = {
  file: 'node/stats.js',
  find: /async recordGateway(Success|Failure)\(.*\) \{/g,
  occurrences: 2,
  replacement: '$& return;',
};

/**
 * pkc-js compiles the same queries anew for each post that it takes. It never sets a statement's mode or binds its
 * parameters permanently, so statements can be reused.
 */
const reuseStatements: Patch = {
  file: DATABASE,
  find: /this\._db = new Database\(dbFilePath, .*\);/g,
  occurrences: 1,
  replacement: `$&
    const prepare = this._db.prepare.bind(this._db);
    const statements = new Map();
    this._db.prepare = (sql) => {
      if (statements.size > 300) statements.clear();
      if (!statements.has(sql)) statements.set(sql, prepare(sql));
      return statements.get(sql);
    };`,
};

/**
 * To find one author's aliases, pkc-js works out the address of every poster that the board has, twice for each new
 * post.
 */
const lookAliasesUp: Patch = {
  file: DATABASE,
  find: /^([^]*SELECT alias\.commentCid, alias\.originalAuthorPublicKey\s+FROM \S+ AS alias)\s+`\)\s+\.all\(\);/g,
  occurrences: 1,
  replacement: `${importOwn('{ unpaddedKeyOf }', 'pkc/patched/author-key')}
    $1 WHERE rtrim(alias.originalAuthorPublicKey, '=') = ?\`).all(unpaddedKeyOf(authorSignerAddress));`,
};

/** For each new reply pkc-js parses all its siblings, and then uses only the first. */
const readOneSibling: Patch = {
  file: DATABASE,
  find: /(queryCommentsUnderComment\(parentCid\) \{\s+.*WHERE parentCid = \?)/g,
  occurrences: 1,
  replacement: '$1 ORDER BY rowid LIMIT 1',
};

/** pkc-js sorts a post's moderations six times over, which takes a millisecond even when there are none. */
const skipUnmoderated: Patch = {
  file: DATABASE,
  find: /^ {4}queryCommentFlagsSetByMod\(cid\) \{/gm,
  occurrences: 1,
  replacement: `$& if (!this._db.prepare('SELECT 1 FROM commentModerations WHERE commentCid = ?').get(cid)) return {};`,
};

/** pkc-js's tables have no index but their keys, so each new post costs several scans of the whole board. */
const addIndexes: Patch = {
  file: DATABASE,
  find: /^([^]*await this\._createOrMigrateTablesIfNeeded\(\);)/g,
  occurrences: 1,
  replacement: `${importOwn('{ indexBoard }', 'pkc/database/indexes')}
    $1 indexBoard(this._db);`,
};

export const SPEED_PATCHES = {
  useNativeCurves,
  reuseLoggers,
  keepNoScores,
  reuseStatements,
  lookAliasesUp,
  readOneSibling,
  skipUnmoderated,
  addIndexes,
};
