def is_gap(text: str, at: int) -> bool:
    return at >= len(text) or text[at] == " "


def word_end(text: str, at: int) -> int:
    while not is_gap(text, at):
        at += 1
    return at


text, at, cafes = "größe 日本 naïve café " * 20000, 0, 0
while at < len(text):
    end = word_end(text, at)
    cafes += text[at:end] == "café"
    at = end + 1
print(cafes)
