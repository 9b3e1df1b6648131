def gcd(a: int, b: int) -> int:
    if b == 0:
        return a
    return gcd(b, a % b)


def main() -> None:
    total = 0
    for i in range(50000):
        total += gcd(i, 30030)
    print(total)


main()
