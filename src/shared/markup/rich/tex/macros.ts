// What MathJax has and KaTeX lacks, as KaTeX macros. None uses an argument twice, so none can multiply a formula.

const raw = String.raw;

function each(names: string, expansion: (name: string) => string): Record<string, string> {
  return Object.fromEntries(names.split(/\s+/).map((name) => [`\\${name}`, expansion(name)]));
}

const inEnvironment = (name: string): string => raw`\begin{${name}}#1\end{${name}}`;

const SYMBOLS = {
  euro: '€',
  texteuro: '€',
  officialeuro: '€',
  geneuro: '€',
  geneuronarrow: '€',
  geneurowide: '€',
  textcent: '¢',
  smiley: '☺',
  celsius: '°C',
  perthousand: '‰',
  micro: 'µ',
  L: 'Ł',
  l: 'ł',
  textvisiblespace: '␣',
  Coppa: 'Ϙ',
  coppa: 'ϙ',
  varcoppa: 'ϙ',
  Koppa: 'Ϟ',
  koppa: 'ϟ',
  Sampi: 'Ϡ',
  sampi: 'ϡ',
  Stigma: 'Ϛ',
  stigma: 'ϛ',
  varstigma: 'ϛ',
  Digamma: 'Ϝ',
};
const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi
  psi omega varepsilon vartheta varphi`;

export const MACROS: Readonly<Record<string, string>> = {
  // These would print to the console, which is the output of `fiveleaf render`.
  ...each('message errmessage show', () => ''),

  // Plain TeX's tables.
  ...each('matrix array', () => inEnvironment('matrix')),
  ...each('eqalign eqalignno leqalignno', () => inEnvironment('aligned')),
  '\\pmatrix': inEnvironment('pmatrix'),
  '\\displaylines': inEnvironment('gathered'),
  '\\cr': raw`\\`,
  '\\cline': raw`\@firstoftwo\hline`,
  '\\vline': raw`\vert`,

  // Layout that KaTeX decides for itself.
  ...each('hfil hfill hfilll vfil vfill nonscript shoveleft shoveright md mdseries sc MoveEqLeft qedhere', () => ''),
  ...each('mathtip texttip', () => raw`\@firstoftwo`),
  '\\setlength': raw`\@firstoftwo{}{#1#2}`,
  '\\skew': raw`\@firstoftwo{}{#1}`,
  '\\ensuremath': raw`\TextOrMath{\inText@}{}`,
  '\\inText@': '$#1$',

  // Boxes, spaces and sizes.
  ...each('mbox textsc', () => raw`\text`),
  '\\textsl': raw`\textit`,
  '\\framebox': raw`\fbox`,
  '\\Aboxed': raw`\boxed`,
  '\\strut': raw`\rule[-0.3em]{0em}{1.16em}`,
  '\\mspace': raw`\mskip`,
  '\\Rule': raw`\rule[-#3]{#1}{#2}`,
  '\\Space': raw`\phantom{\rule[-#3]{#1}{#2}}`,
  '\\Tiny': raw`\tiny`,

  // Fonts.
  '\\bfseries': raw`\bf`,
  ...each('itshape em sl', () => raw`\it`),
  ...each('upshape up normalfont oldstyle', () => raw`\rm`),
  ...each('mathds mathbbm', () => raw`\mathbb`),
  ...each('symbb symit symfrak symscr symcal symsf symtt symnormal', (name) => `\\math${name.slice(3)}`),
  ...each('mathbfcal mathbfscr mathbffrak mathbfsf', (name) => raw`\pmb{\math${name.slice(6)}{#1}}`),
  ...each('mathbfit symbf symbfit', () => raw`\boldsymbol`),
  ...each('mathup symrm symup', () => raw`\mathrm`),
  ...each(GREEK.replace(/\w+/g, 'up$&'), (name) => `\\${name.slice(2)}`),

  // Marks over, under and beside.
  ...each('overparen wideparen', () => raw`\overgroup`),
  '\\underparen': raw`\undergroup`,
  '\\overunderset': raw`\overset{#1}{\underset{#2}{#3}}`,
  '\\stackbin': raw`\mathbin{\overset{#1}{#2}}`,
  '\\sideset': raw`\mathop{{}#1\!\mathop{#3}\nolimits#2}\limits`,
  '\\prescript': '{}^{#1}_{#2}{#3}',
  '\\cancelto': raw`{\cancel{#2}^{\,#1}}`,
  '\\centernot': raw`\not`,
  '\\strike@': raw`\text{\sout{$#1$}}`,
  '\\longdiv@': raw`\overline{\smash{\raisebox{0.1em}{)}}\vphantom{b}\,#1}`,

  // Symbols.
  ...Object.fromEntries(Object.entries(SYMBOLS).map(([name, symbol]) => [`\\${name}`, raw`\text{${symbol}}`])),
  ...each('C Q', (letter) => raw`\mathbb{${letter}}`),
  ...each('arrowvert bracevert', () => raw`\vert`),
  '\\Arrowvert': raw`\Vert`,
  '\\and': raw`\land`,
  '\\or': raw`\lor`,
  '\\ang': raw`\angle`,
  '\\part': raw`\partial`,
  '\\divsymbol': raw`\div`,
  '\\ohm': raw`\Omega`,
  '\\LeftArrow': raw`\leftarrow`,
  '\\iddots': raw`\mathinner{\raisebox{0.1em}{.}\mkern2mu\raisebox{0.4em}{.}\mkern2mu\raisebox{0.7em}{.}}`,
  '\\iiiint': raw`\iint\!\!\!\iint`,
  '\\idotsint': raw`\int\cdots\int`,
  ...each(
    'bigsqcap bigominus bigoslash bigtimes',
    (name) => raw`\mathop{\vcenter{\hbox{\Large$${`\\${name.slice(3)}`}$}}}\limits`,
  ),
  ...each('cee cf', () => raw`\ce`),

  // The commonest of the `physics` and `braket` extensions.
  ...each('tr Tr rank erf Res sgn sech csch arcsec arccsc arccot', (name) => raw`\operatorname{${name}}`),
  '\\abs': raw`\left|#1\right|`,
  '\\norm': raw`\left\|#1\right\|`,
  '\\dd': raw`\mathrm{d}`,
  '\\grad': raw`\nabla`,
  '\\curl': raw`\nabla\times`,
  '\\laplacian': raw`\nabla^2`,
  '\\ketbra': raw`\ket{#1}\!\bra{#2}`,
  '\\expval': raw`\left\langle#1\right\rangle`,
};
