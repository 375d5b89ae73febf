"""Currency signs and codes, as they stand beside an amount or in a heading."""

import re
import unicodedata

_ISO_4217 = """
AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP
CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF
IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK
MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR
SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND
VUV WST XAF XCD XOF XPF YER ZAR ZMW
"""
_CODES = frozenset(_ISO_4217.split())
# The codes that each sign may stand for. Signs are in lower case, and without a closing point.
_SIGNS = {
    "$": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU DOP BRL",
    "us$": "USD",
    "$us": "USD",
    "c$": "CAD",
    "ca$": "CAD",
    "a$": "AUD",
    "au$": "AUD",
    "nz$": "NZD",
    "s$": "SGD",
    "hk$": "HKD",
    "nt$": "TWD",
    "mx$": "MXN",
    "r$": "BRL",
    "s/": "PEN",
    "€": "EUR",
    "euro": "EUR",
    "euros": "EUR",
    "£": "GBP EGP",
    "fr": "CHF",
    "sfr": "CHF",
    "kr": "SEK NOK DKK ISK",
    "zł": "PLN",
    "zl": "PLN",
    "kč": "CZK",
    "ft": "HUF",
    "lei": "RON MDL",
    "лв": "BGN",
    "din": "RSD",
    "дин": "RSD",
    "₽": "RUB",
    "руб": "RUB BYN",
    "р": "RUB BYN",
    "₴": "UAH",
    "грн": "UAH",
    "₺": "TRY",
    "tl": "TRY",
    "₪": "ILS",
    "¥": "JPY CNY",
    "円": "JPY",
    "元": "CNY TWD",
    "cn¥": "CNY",
    "jp¥": "JPY",
    "rmb": "CNY",
    "₩": "KRW",
    "원": "KRW",
    "₹": "INR",
    "rs": "INR PKR LKR NPR",
    "rp": "IDR",
    "rm": "MYR",
    "฿": "THB",
    "₫": "VND",
    "đ": "VND",
    "₱": "PHP",
    "r": "ZAR",
    "₦": "NGN",
    "ksh": "KES",
}
_WORDS = re.compile(r"[^\s()[\],;:/]+")


def currencies_of(sign: str) -> frozenset[str]:
    """The currencies that a sign may stand for, and none if it is no currency. A cent or a thousand is none.

    >>> sorted(currencies_of("kr.")), bool(currencies_of("k"))
    (['DKK', 'ISK', 'NOK', 'SEK'], False)
    """
    key = unicodedata.normalize("NFKC", sign).casefold().removesuffix(".")
    if key.upper() in _CODES:
        return frozenset([key.upper()])
    is_other_sign = len(key) == 1 and unicodedata.category(key) == "Sc" and key not in "¢₥₰"
    return frozenset(_SIGNS.get(key, key * is_other_sign).split())


def currency_in(heading: str) -> str | None:
    """The currency that a heading names, as in "Bid (in EUR)". A code counts in capitals or alone: "all" is a word."""
    words = _WORDS.findall(re.sub(r"^\w+", "", heading))
    named = (word for word in words if len(words) == 1 or not (word.islower() and word.upper() in _CODES))
    return next(filter(currencies_of, named), None)
