enum Token {
    Number(i64),
    Name(String),
    Symbol(String),
}

struct Scanner {
    text: String,
    at: usize,
}

impl Scanner {
    fn peek(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn take_while(&mut self, test: impl Fn(char) -> bool) -> &str {
        let start = self.at;
        while let Some(c) = self.peek().filter(|&c| test(c)) {
            self.at += c.len_utf8();
        }
        &self.text[start..self.at]
    }

    fn next_token(&mut self) -> Option<Token> {
        self.take_while(|c| c == ' ');
        let first = self.peek()?;
        Some(if first.is_ascii_digit() {
            Token::Number(self.take_while(|c| c.is_ascii_digit()).parse().unwrap())
        } else if first.is_alphabetic() {
            Token::Name(self.take_while(char::is_alphabetic).to_owned())
        } else {
            self.at += first.len_utf8();
            Token::Symbol(first.to_string())
        })
    }
}

fn main() {
    let n: usize = std::io::read_to_string(std::io::stdin()).unwrap().trim().parse().unwrap();
    let mut scanner = Scanner { text: "total = (price + 125) * count - 7; ".repeat(n), at: 0 };
    let mut check = 0;
    while let Some(token) = scanner.next_token() {
        check += match token {
            Token::Number(value) => value,
            Token::Name(text) => text.chars().count() as i64,
            Token::Symbol(text) => text.chars().next().unwrap() as i64,
        };
    }
    println!("{check}");
}
