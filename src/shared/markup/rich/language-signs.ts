/**
 * For each language that is guessed, patterns of a trimmed line that a sentence, a log or a drawing would not match.
 * The names are those of highlight.js's common grammars. C is coloured as C++, and JavaScript as TypeScript.
 */
export const LANGUAGE_SIGNS: Record<string, RegExp[]> = {
  cpp: [
    /^# *(?:include *[<"]|define \w+(?:\(|$|\s+[\d("A-Z_])|ifn?def \w+$|pragma \w|endif\b|if +!?defined)/,
    /\bstd::(?:[a-z_]+[<( ;])|^template ?<|^using namespace \w+;|^typedef .*[;{]$|^typedef struct\b|\bsizeof ?\(|^(?:public|private|protected):$/,
    /^(?:(?:static|extern|inline|const|unsigned|struct) )*(?:void|int|char|long|float|double|bool|auto|\w+_t)[ *&]+\w+ ?(?:[=;,[].*;?|\(.*[),{;])$(?<=[;,{)])/,
    /^(?:static |const )*(?:struct )?\w+ ?\*+ ?\w+(?: = .*|\(.*\))?;$|(?<![$\w])[a-z_]\w*->\w+.*;$|\b(?:printf|malloc|scanf|memcpy) ?\(.*;$|\bcout <<|^int main ?\(|^for ?\((?:int|size_t) \w+ ?=/,
  ],
  java: [
    /^import (?:static )?[a-z]\w*(?:\.[\w*]+)+;$|^package [a-z]\w*(?:\.\w+)+;$|^@Override$|\bSystem\.(?:out|err)\.print/,
    /^(?:public|private|protected) (?:(?:static|final|abstract) )*(?:class [A-Z]\w*.*\{|(?:void|int|long|boolean|[A-Z]\w*(?:<.*>)?)(?:\[\])? [a-z]\w*(?:\(.*[{),]|(?: = .*)?;))$/,
    /^(?:final )?[A-Z]\w*(?:<.*>)?(?:\[\])? [a-z]\w* = new [A-Z]|\) throws [A-Z]\w+|\b(?:private|public) static final\b/,
  ],
  csharp: [
    /^using [A-Z]\w*(?:\.\w+)*;$|\bConsole\.(?:Write|Read)|\{ get;|^foreach \((?:var|\w+) \w+ in |^namespace [A-Z]\w*\.[\w.]+;?$/,
    /^(?:(?:public|private|protected|internal|static|override|async) )+(?:void|int|bool|string|Task\S*) [A-Z]\w*\(|\(string\[\] args\)/,
  ],
  kotlin: [
    /^(?:(?:private|override|internal|public|suspend) )*(?:fun [\w<][\w<>. ]*\(|val \w+(?:: [A-Z]| = ))|^import [a-z]\w*(?:\.\w+)*\.[A-Z]\w*$/,
  ],
  typescript: [
    /^(?:export )?(?:const|let|var) (?!mut )(?:[\w$]+|[{[].*[}\]])(?:: [^=]+)? = (?!.*::).*[;{([,]$|^(?:export )?const (?:[\w$]+|[{[].*[}\]]) = \S*[('"`]/,
    /^(?:export )?(?:default |declare )?(?:async )?function\*? ?[\w$]* ?(?:<.*>)?\((?!.*\$\w).*[{;(]$|[(=:,] ?function ?\w* ?\((?!.*\$\w).*\{/,
    /^import .* from ['"]|^export (?:default \S+;?$|[{*]|(?:declare |abstract )?(?:class|interface|type|enum|const) \w)|\brequire\(['"]|^module\.exports\b|^['"]use strict['"]/,
    /^for ?\((?:const|let) \w+ (?:of|in|=) |^function \w+\([\w, ]*\) ?\{.*\}$|\bconsole\.\w+\(|\bdocument\.\w+\(|\) => [{\w(]|^[^$]*[\w)\]] [=!]== [\w'"-][^$]*$|^this\.[\w$.]+ = .*;$|^(?:readonly )?\w+\??: (?:string|number|boolean|any)\b.*;$/,
  ],
  python: [
    /^(?:async )?def \w+\((?:.*:|.*,|)$|^class \w+(?:\(.*\))?:$|^from [\w.]+ import (?:[\w.]+(?: as \w+)?(?:, \w+)*,?|[(*].*)$|^import [a-z_][a-z\d_.]*(?: as \w+|(?:, \w+)*)$/,
    /^(?:elif .*|except(?: [A-Z(].*)?|try|with \S+\(.*|for \w+(?:, \w+)* in \S*[(.[].*|(?:if|while) .*(?:[=!<>]=|\w\(| is (?:not )?None).*):$/,
    /\bself\.\w+.*:$|\(self[,)].*:$|\bself\.(?:_\w|assert)(?!.*[;{]$)|^raise [A-Z]\w+(?:\(|$)|^print\(.*\)$|\b__(?:init|name|main)__\b|^\w+ ?= ?(?:None|True|False),?$/,
  ],
  go: [
    /^func (?:\(.*\) )?\w+[([].*[{,]$|^package [a-z]\w*$|^import (?:\(|"[\w./-]+")$|^type \w+ (?:struct|interface) ?\{/,
    /^(?:(?:if|for) )?\w+(?:, \w+)* := .*[^;]$|[!=]= nil \{$|\bfmt\.[A-Z]\w+\(|^defer \S+\(/,
  ],
  rust: [
    /^(?:pub(?:\(\w+\))? )?(?:async |unsafe |const )*fn \w+[(<]|^use \w+::.*[;{]$|^impl\b.*\{$|^#!?\[\w+.*\]$|^pub (?:struct|enum|mod|trait) \w/,
    /^let mut \w|^let .* = .*(?:::|\?;|&)|\b[a-z_]+!\(.*[;,(]$|\.unwrap\(\)|^(?:Some|Ok|Err)\(.*\) =>|^match .*\{$|^if let \w/,
  ],
  php: [
    /^<\?php|\$this->\w|^(?:(?:public|private|protected|static) )+(?:function \w+\(|(?:\??\w+ )?\$\w)|^function \w+\(.*\$\w|^foreach ?\(.* as &?\$|^(?:use|namespace) \w+\\\w|\$_(?:GET|POST|SERVER)\[|\b(?:isset|empty|array)\(\$/,
  ],
  perl: [
    /^(?:my|our|local) [$@%(].*[;({]$|^sub \w+ ?\{|^use (?:strict|warnings|\w+::\w+)\b.*;$|\$\w+ [=!]~ (?:[ms]|tr)?[/{]|\$\w+->\{|^#!.*\bperl/,
  ],
  ruby: [
    /^require(?:_relative)? ['"][\w/.-]+['"]$|\S do \|[\w, ]+\|$|^attr_\w+ :\w|^def (?:self\.)?[a-z_]\w*[?!]?(?:\(.*\))?$|^class [A-Z]\w* < [A-Z]|^puts ["']|^@\w+ (?:\|\|)?= /,
  ],
  lua: [
    /^local (?:function [\w.]+\(|\w+(?:, \w+)* = )|\bin i?pairs\(|^(?:else)?if .*(?:~=|==).* then$(?<!; then)|^function [\w.:]+\([\w, .]*\)$/,
  ],
  bash: [
    /^#!.*\b(?:ba|z|da)?sh\b|; (?:then|do)$|^(?:fi|esac)$|^(?:el)?if \[\[? |^case .* in$(?<=\$.*)|^(?:export |local )?[A-Za-z_]\w*=(?:"?\$[({\w]|".*"$)|^export [A-Z_]+=/,
    /^echo (?:-\w+ )?["'$]|\| ?(?:grep|sed|awk|xargs|sort|cut|tr|wc|head|tail) +[-'"]|[2&]> ?\/dev\/null|^set -[eux]+\b/,
  ],
  sql: [
    /^(?:SELECT .*(?:\bFROM\b|[,;(*])|INSERT INTO \S+ ?(?:\(|VALUES|SELECT)|UPDATE \S+ SET\b|DELETE FROM \S|(?:CREATE|ALTER|DROP) (?:OR REPLACE |UNIQUE )?(?:TABLE|INDEX|VIEW|FUNCTION|TYPE|OPERATOR|EXTENSION|TRIGGER) )(?=.*[a-z_(;]|$)/,
    /^(?:(?:LEFT |INNER )?JOIN \S+.* ON |WHERE \S+ ?[=<>]|(?:GROUP|ORDER) BY \S|LANGUAGE \w+\b.*;$)|^select (?:\*|\w+, ?\w.*) from \w.*;$|^create table \w+ ?\(/,
  ],
  css: [
    /^(?:(?:margin|padding|border|background|font|text|flex|align|justify|max|min|line|box|overflow)(?:-[a-z]+)*|color|display|width|height|position|top|left|opacity|cursor|content|transform|z-index): ?(?!string|number|boolean|any|[A-Z])[^;]+;$/,
    /^[.#]?[a-z][\w .#:>,-]* ?\{ ?[a-z-]+: ?[^;{]+;.*\}$|^[.#][a-z][\w .#:>,-]* ?\{$|^@(?:media|keyframes|font-face)\b.*\{$/,
  ],
  xml: [
    /^<(?:\?xml |!doctype )|^<([a-z][\w:.-]*)(?: [^<>]*)?>.*<\/\1>|^<\/[a-z][\w:.-]*>$|^<[a-z][\w:.-]* +[\w:-]+=["']/i,
  ],
  json: [/^[{[]* ?"[^"]+" ?: ?(?:["[{].*|-?[\d.]+,?|(?:true|false|null),?)$(?<!True,|False,|None,|\),)/],
  diff: [/^@@ -\d+(?:,\d+)? \+\d+(?:,\d+)? @@|^diff --git /],
};
