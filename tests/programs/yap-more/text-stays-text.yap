/// */ not a doc comment
- print: "\" + "}{ {0} \u{41}" // __blank!(0);
- print: "__comment!(0);"
- print: $"{{}} \u{202e}\"\\" == ("{} " + chr(8238) + chr(34) + "\")
