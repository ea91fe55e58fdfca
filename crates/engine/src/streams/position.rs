//! How far a stream has been read or written.

#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub(crate) characters: usize,
    /// How many lines have been ended.
    pub(crate) lines: usize,
    pub(crate) column: usize,
    pub(crate) bytes: usize,
}

impl Position {
    const TAB_WIDTH: usize = 8;

    pub(crate) fn advance(&mut self, text: &str) {
        self.bytes += text.len();
        for character in text.chars() {
            self.characters += 1;
            self.lines += usize::from(character == '\n');
            self.column = match character {
                '\n' | '\r' => 0,
                '\t' => (self.column + 1).next_multiple_of(Position::TAB_WIDTH),
                '\x08' => self.column.saturating_sub(1),
                _ => self.column + 1,
            };
        }
    }
}
