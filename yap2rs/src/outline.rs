//! Indented lines, for the dumps of `--emit`.

#[derive(Default)]
pub struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n("  ", self.depth));
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    pub fn open(&mut self, header: impl AsRef<str>) {
        self.line(header);
        self.depth += 1;
    }

    pub fn close(&mut self) {
        self.depth -= 1;
    }

    pub fn finish(self) -> String {
        self.text
    }
}
