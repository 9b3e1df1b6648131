import sys

sys.setrecursionlimit(10**7)


def stairs(n: int, seen: dict[int, int]) -> int:
    if n < 3:
        return n
    if n not in seen:
        seen[n] = (stairs(n - 1, seen) + stairs(n - 3, seen)) % 99991
    return seen[n]


print(stairs(10000, {}))
