def main() -> None:
    numbers, total = [], 0
    for i in range(200000):
        numbers.append(i * 37 % 1001)
    for i in range(1, len(numbers)):
        numbers[i] = (numbers[i] + numbers[i - 1]) % 1001
    for number in numbers:
        if number > 500:
            total += number
    print(total)


main()
