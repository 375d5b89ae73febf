import re

import pytest

from verify.kernel.errors import InputError


def table(text):
    """Lines of cells, with two spaces or more between the cells."""
    return [re.split(r" {2,}", line) for line in text.strip().splitlines()]


BY_HAND = r"""
2x    2*x
2xy(1-x)    2*x*y*(1 - x)
(1-p)(1-q)    (1 - p)*(1 - q)
np(1-p)    n*p*(1 - p)
e^{-x}    exp(-x)
xe^-x    x*exp(-x)
pe^x    p*exp(x)
2n!    2*factorial(n)
(2n)!/(n!)^2    factorial(2*n)/factorial(n)^2
sin^2 x    sin(x)^2
sinx+cosx    sin(x) + cos(x)
sin 2x cos x    sin(2*x)*cos(x)
2ln(1+x)^2    2*ln(1 + x)^2
x^2y^2    x^2*y^2
x^n(1-x)    x^n*(1 - x)
n2^n    n*2^n
2^2^n x    2^(2^n)*x
-2x^2    -2*x^2
2x/y/3    2*x/y/3
2πx² + x⁻¹    2*pi*x^2 + x^(-1)
√(x+1) + 2θ    sqrt(x + 1) + 2*theta
2𝑥    2*x
log_2(x) + log2(2x) + log₂ x    log2(x) + log2(2*x) + log2(x)
2x + 1e-9 + 2.5e-3    2*x + 1e-9 + 0.0025
2e-x    2*e - x
2[1-x]    2*(1 - x)
|x||y| - 2|y|    abs(x)*abs(y) - 2*abs(y)
2||x|-1|    2*abs(abs(x) - 1)
sum_{k=1}^n 1/k^2    sum(1/k^2, k, 1, n)
int_0^pi sin theta dtheta    integral(sin(theta), theta, 0, pi)
sum(2k, k, 1, n) + root(2t-1, t, 0, 1)    sum(2*k, k, 1, n) + root(2*t - 1, t, 0, 1)
piecewise(0 < x < 1, 2x, 0)    piecewise(0 < x < 1, 2*x, 0)
c_1x + c_{1} + c₁ + c^2_1    c_1*x + c_1 + c_1 + c_1^2
f(2x)f(y)    f(2*x)*f(y)
H_n + H_{2n}^2    H(n) + H(2*n)^2
½x + sin x/x    1/2*x + sin(x)/x
int_-pi/2^pi/2 cos t dt    integral(cos(t), t, -pi/2, pi/2)
arcosh(x)    ln(x + sqrt(x^2 - 1))
"""
LATEX = r"""
$\frac12x + \frac ne - \dfrac\pi2$    1/2*x + n/e - pi/2
\frac{a}{b}^2    (a/b)^2
\frac{a+b}{2x}    (a + b)/(2*x)
\frac{1}{\frac{1}{x}}    1/(1/x)
{a+b \over 2} - {n \choose 2}    (a + b)/2 - binomial(n, 2)
a - \left(b - x\right)    a - (b - x)
\sqrt2x + \sqrt[3]{x} + \sqrt[n]{x}    sqrt(2)*x + cbrt(x) + x^(1/n)
\binom{2n}{n}4^{-n}    binomial(2*n, n)*4^(-n)
\lfloor n/2 \rfloor + \left\lceil \frac{n}{2} \right\rceil    floor(n/2) + ceil(n/2)
\left|x - \bigl|y\bigr|\right| + \ln|x|    abs(x - abs(y)) + ln(abs(x))
\mathrm{e}^xy    exp(x)*y
\exp\{-x\}\exp\Bigl(-y\Bigr)\exp x    exp(-x)*exp(-y)*exp(x)
\sin 2\pi x + \cos n\theta    sin(2*pi*x) + cos(n*theta)
\ln 2x + \ln 2 \cdot x + \ln n!    ln(2*x) + ln(2)*x + ln(factorial(n))
\ln n/\ln\ln n    ln(n)/ln(ln(n))
\log^2 x + \log x^2    ln(x)^2 + ln(x^2)
\log_{10} x + \log_b a + \log2    log10(x) + ln(a)/ln(b) + ln(2)
\cot x \sec^2 x    cos(x)/sin(x)*(1/cos(x))^2
\operatorname{erf}(x) + \mathrm{erfc}\,x + \Gamma(x) + \arcsin x    erf(x) + erfc(x) + gamma(x) + asin(x)
\max\{x,y\}^2 + \min\left(x, 2y\right)    max(x, y)^2 + min(x, 2*y)
(x-1)^+ + [y-1]_+    max(x - 1, 0) + max(y - 1, 0)
1\,000\,000 - 1.5\times10^{-3} + 0.878\,56    1000000 - 1.5*10^(-3) + 0.87856
\operatorname{artanh} x + \mathrm{arcsinh}(y)    ln((1 + x)/(1 - x))/2 + ln(y + sqrt(y^2 + 1))
2.5\% x    2.5/100*x
\sum_{k=1}^{n/2} k + \sum_{|k|<n} k    sum(k, k, 1, floor(n/2)) + sum(k, k, -n + 1, n - 1)
\int_{[0,1]} t\,dt + \int_0^1x\,dt + \int_0^2t\,dt    integral(t, t, 0, 1) + integral(x, t, 0, 1) + integral(t, t, 0, 2)
\frac{x^10}{2}    x^10/2
\sum_{k=1}^n \frac1k - \ln n    sum(1/k, k, 1, n) - ln(n)
\sum_{k=1}^nk^2    sum(k^2, k, 1, n)
\sum\limits_{n=1}^{+\infty} \frac{(-1)^{n}}{n}    sum((-1)^n/n, n, 1, inf)
\sum_{k\ge 1} 2^{-k}    sum(2^(-k), k, 1, inf)
\sum_{0\le k<n} x^k    sum(x^k, k, 0, n - 1)
\sum_{x < k \le y} k    sum(k, k, floor(x) + 1, floor(y))
\sum_{x \le k < y} k    sum(k, k, ceil(x), ceil(y) - 1)
\sum_{1\le i<j\le n} ij    sum(sum(i*j, j, i + 1, n), i, 1, n - 1)
\sum_{i,j=1}^n ij    sum(sum(i*j, j, 1, n), i, 1, n)
\sum_{k\in[n]} k / \sum_{k=1}^n 1/k    sum(k, k, 1, n)/sum(1/k, k, 1, n)
\prod_{k=1}^n \left(1+\frac xk\right) e^{-x/k}    product((1 + x/k)*exp(-x/k), k, 1, n)
\int_0^1 x + x^2 dx + x    integral(x + x^2, x, 0, 1) + x
\int^1_0 t\,\mathrm{d}t \int_0^1 t^2 {\rm d}t    integral(t, t, 0, 1)*integral(t^2, t, 0, 1)
\int_0^xe^tdt    integral(exp(t), t, 0, x)
\int_0^1\int_0^s st\,dt\,ds    integral(integral(s*t, t, 0, s), s, 0, 1)
\int_0^1\int_0^2 \frac{ds\,dt}{1+s}    integral(integral(1/(1 + s), s, 0, 2), t, 0, 1)
\int_0^1 dt \int_0^t ds\, s t + 1    integral(integral(s*t, s, 0, t), t, 0, 1) + 1
\int_1^2 dt/t    integral(1/t, t, 1, 2)
\int_0^1 \frac{t\,dt}{1+t} e^{-t}    integral(t/(1 + t)*exp(-t), t, 0, 1)
\int_{-\infty}^\pi \sin\theta\,d\theta    integral(sin(theta), theta, -inf, pi)
\min_{t\in[0,1]} t^2 - t + 1    minimum(t^2 - t, t, 0, 1) + 1
\max_{0<t\le1} f(t) - \inf_{t\in[0,1]} f(t)    maximum(f(t), t, 0, 1) - minimum(f(t), t, 0, 1)
\underset{t\in[0,1]}{\max}\left\{\frac t2\right\}    maximum(t/2, t, 0, 1)
\int_{\mathbb{R}} e^{-t^2} dt + \int_0^oo t\,dt    integral(exp(-t^2), t, -inf, inf) + integral(t, t, 0, inf)
x\mathbb{1}[x<1] + \mathbf{1}_{\{y \ge 2\}}    x*piecewise(x < 1, 1, 0) + piecewise(y >= 2, 1, 0)
\inf_{t>0} t + 1/t    minimum(t + 1/t, t, 0, inf)
\sup_{s,t\in[0,1]} st    maximum(maximum(s*t, t, 0, 1), s, 0, 1)
\begin{cases} 0 & \text{if } x<1 \\ x, & \text{otherwise.}\end{cases}    piecewise(x < 1, 0, x)
\begin{cases} 0 & x<1 \\ x & 1\le x<2 \\ 2 & x \ge 2 \\ \end{cases}    piecewise(x < 1, 0, x < 2, x, 2)
\begin{cases} 0 & x<1 \\ 2 & x>1 \end{cases}    piecewise(x < 1, 0, x > 1, 2, ln(0))
\begin{cases} 0 & \text{if $0\le x<1$,} \\ x & x\in[1,2]\end{cases}    piecewise(0 <= x < 1, 0, 1 <= x <= 2, x, ln(0))
\left\{\begin{array}{ll} 1 & x>0\\ 0 & x=0 \\ -1 & 0>x\end{array}\right.    piecewise(x > 0, 1, x == 0, 0, -1)
"""
TWO_WAYS = r"""
1/2x    1/2*x    1/(2*x)
x/2\pi    x/2*pi    x/(2*pi)
a/b(1-x)    a/b*(1 - x)    a/(b*(1 - x))
e^2x    exp(2)*x    exp(2*x)
e^-xy    exp(-x)*y    exp(-x*y)
x^2n    x^2*n    x^(2*n)
2x^1/2    2*x^1/2    2*x^(1/2)
2e^-x^2/2    2*exp(-x^2)/2    2*exp(-x^2/2)
2n^-1/2    2*n^(-1)/2    2*n^(-1/2)
sum_{k=0}^n-1 k    sum((-1)*k, k, 0, n)    sum(k, k, 0, n - 1)
\prod_{k=1}^2n k    product(n*k, k, 1, 2)    product(k, k, 1, 2*n)
int_0^2pi t dt    integral(pi*t, t, 0, 2)    integral(t, t, 0, 2*pi)
H_2n    H(2)*n    H(2*n)
H_n+1    H(n) + 1    H(n + 1)
asin x    asin(x)    a*sin(x)
asin(x) + bcos(x)    asin(x) + b*cos(x)    a*sin(x) + b*cos(x)
\ln(1-x)(1+x)    ln(1 - x)*(1 + x)    ln((1 - x)*(1 + x))
2^n!    factorial(2^n)    2^factorial(n)
ln x/y    ln(x)/y    ln(x/y)
log2x    log2(x)    ln(2*x)
√2x    sqrt(2)*x    sqrt(2*x)
|2|x|-1|    abs(2)*x*abs(-1)    abs(2*abs(x) - 1)
[x]    x    floor(x)
\{x\}    x    x - floor(x)
\ln 2\,x    ln(2)*x    ln(2*x)
\ln x(1-x)    ln(x)*(1 - x)    ln(x*(1 - x))
\sin\frac\pi2 x    sin(pi/2)*x    sin(pi/2*x)
\sin xe^x    sin(x)*exp(x)    sin(x*exp(x))
\sin(n+1)x    sin(n + 1)*x    sin((n + 1)*x)
\ln(1+x)^n    ln(1 + x)^n    ln((1 + x)^n)
\sin{x}^2    sin(x)^2    sin(x^2)
\sin^{-1}x    sin(x)^(-1)    asin(x)
\lg n    log2(n)    log10(n)
\frac{e}{2e-1}    e/0.2    e/(2*e - 1)
3e-2x    0.03*x    3*e - 2*x
(3e-2)/(2e)    0.03/(2*e)    (3*e - 2)/(2*e)
\min_{t\in[0,1]}\{t-1\}x    minimum((t - 1)*x, t, 0, 1)    minimum(t - 1, t, 0, 1)*x
\int_0^1 \frac{dx}{2}\cdot x    integral(1/2*x, x, 0, 1)    integral(1/2, x, 0, 1)*x
2\frac12    2*(1/2)    2 + 1/2
\sqrt23    sqrt(2)*3    sqrt(23)
$x^23$    x^23    x^2*3
\int_0^12t\,dt    integral(t, t, 0, 12)    integral(2*t, t, 0, 1)
\prod_{k=1}^n k/n    product(k/n, k, 1, n)    product(k, k, 1, n)/n
\prod_{k=1}^n k\sqrt n    product(k*sqrt(n), k, 1, n)    product(k, k, 1, n)*sqrt(n)
\ln\sum_{k=1}^n k/n    ln(sum(k/n, k, 1, n))    ln(sum(k, k, 1, n)/n)
\min_{x\in[0,1]} x^2 - x    minimum(x^2, x, 0, 1) - x    minimum(x^2 - x, x, 0, 1)
\sum_{i=1}^n pi    sum(pi, i, 1, n)    sum(p*i, i, 1, n)
"""
REFUSED = r"""
\foo{x}    unknown command \foo
\begin{pmatrix}1\end{pmatrix}    unknown environment \begin{pmatrix}
x \pm 1    state each sign
g(x)    unknown function g
foo(x)    unknown function foo
\Phi(x)    unknown function Phi
\operatorname{sgn}(x)    unknown function sgn
acot(x)    unknown function acot
f'(x)    a derivative must be written out
H_n^{(2)}    may mark an order
x^{(n)}    may mark an order
\min(x, 1,000)    a comma in a number
0{,}5    a comma in a number
1.5 x 10^3    a times sign
\|x\|    a norm
\sum_{2\le p\le n} 1/p    over the primes
\sum_{x=1}^n 1/x - 1/(x+1)    may stand under the operator
1 - \max_{0\le x\le 1} x - x^2    may stand under the operator
\gamma(1-x)    unknown function gamma
2p(x)    p is not a function
f^{-1}(x)    f is a function
\log^{(2)} x    an iterate or a derivative
\frac{d}{dx} x    a derivative cannot be read
xz    z, in xz, is not known
x2    x2 is not known
beta    beta is not known
2 3    two numbers stand side by side
n!!    double factorial
x^{2}^{3}    double superscript
1 + 2 + \dots + n    dots cannot be read
0.878\ldots x    dots cannot be read
(2x    expected a closing bracket
2x)    nothing is open
(2x]    ( is closed by ]
\frac{1}+2    expected an argument
\int_0^1 t    no differential
\int t\,dt    expected both limits
\int_{s=0}^1 t\,dt    the limits are for s
\sum_k k    expected a variable with its limits
\sum_{1\le k\le m} k    m is not known
\sum_{k\ge m} k    expected a range of a new variable
\sum_{k=1} k    expected both limits
\sum_{k \le x} k    expected both limits
\sum_{k=1}^n \frac1k - \frac1{k+1}    put brackets round
1 - \max_{0\le t\le 1} t - t^2    put brackets round
\max_{1\le k\le n} k    If k is real
\max_{t\in\{1,2,3\}} t    over whole numbers
\sup_{0\le t<1}\lfloor t\rfloor    may jump at the open end
x \\ y    after a break
x \quad -1    after a break
"""


@pytest.mark.parametrize(("text", "reading"), [*table(BY_HAND), *table(LATEX)])
def test_a_formula_is_read(formula, text, reading):
    assert formula(text) == reading


@pytest.mark.parametrize(("text", "first", "second"), table(TWO_WAYS))
def test_what_can_be_read_two_ways_is_refused_with_both(formula, text, first, second):
    with pytest.raises(InputError, match="can be read two ways") as caught:
        formula(text)
    assert str(caught.value).splitlines()[1:3] == [f"     {first}", f"  or {second}"]


@pytest.mark.parametrize(("text", "cause"), table(REFUSED))
def test_a_slip_is_named(formula, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        formula(text)


@pytest.mark.parametrize(
    ("variables", "text", "reading"),
    [
        ("x y xy", "2xy", "2*xy"),
        ("x y xy", "2x y", "2*x*y"),
        ("gamma", "gamma(1-gamma)", "gamma*(1 - gamma)"),
        ("γ x", r"\gamma\Gamma(x)", "γ*gamma(x)"),
        ("root x", "2root(1-x)", "2*root*(1 - x)"),
        ("log2 x", r"\log_2 x", "ln(x)/ln(2)"),
        ("eps", r"2\varepsilon", "2*eps"),
        ("phi varphi", r"\phi\varphi", "phi*varphi"),
        ("phi", r"\int_0^1 \phi\varphi\,d\varphi", "integral(phi*varphi, varphi, 0, 1)"),
        ("θ", r"\int_0^1 θ\,d\theta", "integral(θ, θ, 0, 1)"),
        ("x1 OPT", r"x_1\mathrm{OPT} + \OPT", "x1*OPT + OPT"),
        ("d", r"\int_0^d d*t\,dt", "integral(d*t, t, 0, d)"),
        ("p_hat theta_star x_prime", r"\hat p\theta^* + x'^2", "p_hat*theta_star + x_prime^2"),
        ("x_bar_1", r"2\overline{x}_1", "2*x_bar_1"),
        ("d delta", r"\frac{d}{\delta} + \frac{d}{d^2}", "d/delta + d/d^2"),
        ("delta", "int_0^1 2delta t dt", "integral(2*delta*t, t, 0, 1)"),
    ],
)
def test_the_users_own_names_win(formula, variables, text, reading):
    assert formula(text, variables) == reading


@pytest.mark.parametrize(
    ("variables", "text", "cause"),
    [
        ("a b c ab bc", "abc", "falls into names in two ways"),
        ("gamma x", r"\Gamma(x)", "gamma is a name of your own"),
        ("a_k", r"\sum_{k=1}^3 a_k", "does not change with k"),
        ("d", r"\int_0^1 d t\,dt", "the differential is not clear"),
        ("d x y", r"\frac{dy}{dx}", "a derivative cannot be read"),
        ("l x", r"\frac{ln(1+x)}{2}", "TeX prints ln as a product"),
    ],
)
def test_a_clash_with_the_users_names_is_refused(formula, variables, text, cause):
    with pytest.raises(InputError, match=cause):
        formula(text, variables)


@pytest.mark.parametrize("text", ["\frac12", "2\theta", "x\tan x", "\beta", "\\left(x\right)", "\alpha"])
def test_a_backslash_lost_to_an_escape_is_noticed(formula, text):
    with pytest.raises(InputError, match="taken for an escape"):
        formula(text, "a x heta eta")


@pytest.mark.parametrize(
    "text",
    [
        "2x + " * 5000,
        "{" * 500 + "x" + "}" * 500,
        r"\sin" * 500 + " x",
        r"\cot" * 35 + " x",
        r"\sin^" * 500 + "x",
        r"\sin " + "x " * 500,
        "x^{1}" + "x " * 500,
        r"\pi" + "^2" * 500,
        "2x" + "-" * 500 + "x",
        "H_" * 500 + "n",
        r"\min_{t\in[0,1]} t + " * 500 + "1",
        r"\int_0^1" * 500 + " dx" * 500,
        r"\sum_{k=1}^n " * 500 + "k",
    ],
    ids=lambda text: text[:12],
)
def test_size_and_depth_are_limited(formula, text):
    with pytest.raises(InputError, match=r"limit|two ways"):
        formula(text)
