"""Any text as LaTeX that compiles with every engine, and needs no package."""

import unicodedata

from subviz.problem.legible import legible

LETTER = r"\subvizletter"
LETTER_DEFINITION = (
    "% A letter where the font has it, which takes XeLaTeX or LuaLaTeX, and otherwise its Latin spelling.\n"
    rf"\providecommand{{{LETTER}}}[2]{{\ifdefined\Umathchar\iffontchar\font`#1 #1\else#2\fi\else#2\fi}}"
)


def _pairs(text: str) -> dict[str, str]:
    return {pair[0]: pair[1:] for pair in text.split()}


_TEXT = _pairs(
    r"""\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar –textendash —textemdash
    ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright …dots §S °textdegree €texteuro £pounds
    ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"""
)
_MATH = _pairs(
    """≤leq ≥geq ≠neq ≈approx ±pm ×times ÷div ·cdot ∞infty →rightarrow ←leftarrow ∈in ∑Sigma √surd µmu
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma
    σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi
    ΩOmega"""
)
_ESCAPES = (
    {letter: "\\" + letter for letter in "&%$#_{}"}
    | {letter: rf"\{name}{{}}" for letter, name in _TEXT.items()}
    | {letter: rf"\ensuremath{{\{name}}}" for letter, name in _MATH.items()}
    | {"[": "{[}", "*": "{*}"}  # After the \\ that ends a row, these two would be read as its options.
)
_ACCENTS = _pairs("\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c")
_SPELLINGS = _pairs(
    """аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь' эe юyu яya
    єye іi їyi ґg ђdj јj љlj њnj ћc џdz ѕdz αa βb εe ζz ηe ιi κk μm νn οo ρr τt υy χch ωo đd ðd þth −- «" »" „" """
)


def as_latex(text: str) -> str:
    return "".join(map(_letter, unicodedata.normalize("NFC", legible(text))))


def _letter(letter: str) -> str:
    if letter.isascii() or letter in _ESCAPES:
        return _ESCAPES.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    spelling = _spelling(letter)
    # XeTeX and LuaTeX refuse some unprintable characters even in a branch that is not taken.
    return rf"{LETTER}{{{letter}}}{{{spelling}}}" if letter.isprintable() and letter != "\ufffd" else spelling


def _spelling(letter: str) -> str:
    if (latin := _SPELLINGS.get(letter.lower())) is not None:
        return latin.capitalize() if letter.isupper() else latin
    parts = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
    if parts == letter:
        return f"(U+{ord(letter):04X})"
    return "".join(_ESCAPES.get(part) or (part if part.isascii() else _spelling(part)) for part in parts)
