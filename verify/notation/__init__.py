"""LaTeX, hand notation and SymPy, translated into the kernel's language. Untrusted: the user is shown each reading.

Text becomes tokens, Lark nests them as TeX would, and a reader that knows the user's names gives each row its meaning.
"""
