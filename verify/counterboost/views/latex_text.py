"""Plain text, ours or a user's, as ASCII that LaTeX prints and does not run."""

import re
import unicodedata

import sympy

_SIGNS = (
    r"{{ }} \backslash ≈approx ≤le ≥ge ≠ne ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ·cdot ×times ÷div ±pm "
    "∓mp …ldots →to ↦mapsto √surd ∈in ∞infty ∫int ›rangle 𝓕mathcal{F} ℚmathbf{Q} "
    "αalpha βbeta γgamma δdelta εepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi "
    "πpi ρrho ςvarsigma σsigma τtau υupsilon φphi χchi ψpsi ωomega ϵepsilon ϑvartheta ϕphi "
    "ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
"""Each sign, and then its command."""
_WORDS = {
    "c/c_FCFS": r"$c/c_{\mathrm{FCFS}}$",
    "S̃(−γ)": r"$\tilde S(-\gamma)$",
    "b^heavy": r"$b^{\mathrm{heavy}}$",
    "b^expo": r"$b^{\mathrm{expo}}$",
    **{sign: "\\" + sign for sign in "#$%&_"},
    **{sign: f"${name}$" for sign, name in zip("<>|−", "<>|-")},
    **{sign: f"{{{sign}}}" for sign in "[*`'"},  # these would join what comes before them
    **{entry[0]: f"$\\{entry[1:]}$" for entry in _SIGNS.split()},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")),  # Greek letters that look like Latin ones
    **{"“": "{``}", "”": "{''}", "‘": "{`}", "′": "$'$", "″": "$''$", "\ufffd": "?"},
    **{"^": r"\^{}", "~": r"\~{}", '"': r'\texttt{"}', "–": "--", "—": "---", "’": "'"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc"))
_SCRIPTS = {"<super>": "^", "<sub>": "_"}
_WITH_A_POWER = re.compile(r"(?<![\w.])([0-9]\.[0-9]+|(?<=\\approx\$ )[0-9])e([-+]?[0-9]+)\b")
_MINUS = r"(?<!\S)-(?=[0-9])|-(?=-)"
_SPECIAL = re.compile("|".join([*map(re.escape, _WORDS), _MINUS, "[^ -~]"]))


def _replacement(found: re.Match[str]) -> str:
    text = found[0]
    if text == "-":
        return "-{}" if found.string[found.end()] == "-" else "$-$"
    if text in _WORDS:
        return _WORDS[text]
    parts = unicodedata.normalize("NFD", text)
    if parts[0].isascii() and parts[0].isalpha() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    if parts[1:] == "\u0301" and parts[0] in _WORDS:
        return rf"$\acute{{{_WORDS[parts[0]].strip('$')}}}$"
    if script := _SCRIPTS.get(unicodedata.decomposition(text).partition(" ")[0]):
        return rf"${script}{{\mbox{{\scriptsize {escaped(unicodedata.normalize('NFKC', text))}}}}}$"
    return " " if text.isspace() else f"{{[}}U+{ord(text):04X}]"  # pdflatex has no such letter


def escaped(text: str) -> str:
    plain = _SPECIAL.sub(_replacement, unicodedata.normalize("NFC", text))
    return _WITH_A_POWER.sub(lambda found: rf"${found[1]} \cdot 10^{{{int(found[2])}}}$", plain)


def formula(expression: sympy.Expr) -> str:
    """sympy leaves the letters of a symbol's name as they are, and pdflatex has no α."""
    text = re.sub(
        "[^ -~]+", lambda found: rf"\mbox{{{escaped(found[0])}}}", sympy.latex(expression)
    )
    return f"${text}$"
