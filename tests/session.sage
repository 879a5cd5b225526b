# Run under the preparser, where every literal is a Sage integer.
from lepsnc_sage.all import *

F.<a> = GF(2^3)
N = Network([(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)], source=0, sinks=[3])
family = secure_family(N, 1, field=F, seed=7)
assert verify(family) and list(family) == [(2, 1), (1, 1), (0, 1)]
S = family[2, 1]
assert S.decode(3, S.encode([a, a^2 + 1])) == vector([a, a^2 + 1])
assert RateReduction(paper_code()).choose(h=vector(GF(5), [0, 1]), theta=3) == vector(GF(5), [0, 3])
print("session passed")
