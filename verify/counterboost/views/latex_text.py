"""Plain text, ours or a user's, as ASCII that LaTeX prints and does not run."""

import re
import unicodedata

_WORDS = {
    "c/c_FCFS": r"$c/c_{\mathrm{FCFS}}$",
    "S̃(−γ)": r"$\tilde S(-\gamma)$",
    "b^heavy": r"$b^{\mathrm{heavy}}$",
    "b^expo": r"$b^{\mathrm{expo}}$",
    **{sign: "\\" + sign for sign in "#$%&_"},
    **{sign: f"${name}$" for sign, name in zip("<>|−", "<>|-")},
    **{sign: f"{{{sign}}}" for sign in "[*`'"},  # these would join what comes before them
    **{
        sign: rf"$\{name}$"
        for sign, name in zip(
            "{}\\≈≤≥⌊⌋·×…→√γελμαβ",
            [
                *("{", "}", "backslash", "approx", "le", "ge", "lfloor", "rfloor", "cdot", "times"),
                *("ldots", "to", "surd", "gamma", "epsilon", "lambda", "mu", "alpha", "beta"),
            ],
        )
    },
    **{"^": r"\^{}", "~": r"\~{}", '"': r'\texttt{"}', "–": "--", "—": "---", "’": "'"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc"))
_SPECIAL = re.compile("|".join(map(re.escape, _WORDS)) + r"|(?<!\S)-(?=[0-9])|-(?=-)|[^ -~]")


def _replacement(found: re.Match[str]) -> str:
    text = found[0]
    if text == "-":
        return "-{}" if found.string[found.end()] == "-" else "$-$"
    if text in _WORDS:
        return _WORDS[text]
    parts = unicodedata.normalize("NFD", text)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    return " " if text.isspace() else f"{{[}}U+{ord(text):04X}]"  # pdflatex has no such letter


def escaped(text: str) -> str:
    return _SPECIAL.sub(_replacement, unicodedata.normalize("NFC", text))
