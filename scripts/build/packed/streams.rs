//! Sorts a wasm module's bytes into streams of like ones, which compress a tenth better than the module does.
//!
//! One walk serves both ways, and follows only the bytes that it has moved. So an instruction that it misreads costs
//! some compression, and never a byte.

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    /// All but the code.
    Rest,
    Opcodes,
    Sizes,
    Labels,
    Functions,
    Locals,
    /// Those that are set.
    SetLocals,
    Offsets,
    Integers,
    LongIntegers,
    Floats,
}

impl Stream {
    pub fn has_locals(self) -> bool {
        self == Self::Locals || self == Self::SetLocals
    }
}

pub const STREAMS: usize = Stream::Floats as usize + 1;
const HEADER_BYTES: usize = 8;
const CODE_SECTION: u8 = 10;

/// Bytes from the one used last. A local is packed as its place here, so that like code on other locals looks alike.
pub struct Recency(pub [u8; 256]);

impl Recency {
    pub fn new() -> Self {
        Self(core::array::from_fn(|byte| byte as u8))
    }

    /// The byte at this `place`, which then comes first.
    pub fn take(&mut self, place: u8) -> u8 {
        let byte = self.0[usize::from(place)];
        (0..usize::from(place)).rev().for_each(|earlier| self.0[earlier + 1] = self.0[earlier]);
        self.0[0] = byte;
        byte
    }
}

/// Moves a module's bytes, in their order, to the streams or from them.
pub trait Mover {
    /// Moves the next byte and gives it. `None` after the last.
    fn byte(&mut self, stream: Stream) -> Option<u8>;

    /// How many it has moved.
    fn moved(&self) -> usize;

    /// Forgets which locals were used last.
    fn start_function(&mut self);

    fn bytes(&mut self, stream: Stream, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.byte(stream).map(drop))
    }

    /// One in LEB128.
    fn number(&mut self, stream: Stream) -> Option<usize> {
        let (mut number, mut shift) = (0usize, 0);
        loop {
            let byte = self.byte(stream)?;
            number |= usize::from(byte & 0x7f).checked_shl(shift).unwrap_or(0);
            shift += 7;
            if byte < 0x80 {
                return Some(number);
            }
        }
    }

    fn numbers(&mut self, stream: Stream, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.number(stream).map(drop))
    }
}

/// It ends when the bytes do.
pub fn walk(mover: &mut impl Mover) -> Option<()> {
    mover.bytes(Stream::Rest, HEADER_BYTES)?;
    loop {
        let (section, size) = (mover.byte(Stream::Rest)?, mover.number(Stream::Rest)?);
        if section != CODE_SECTION {
            mover.bytes(Stream::Rest, size)?;
            continue;
        }
        for _ in 0..mover.number(Stream::Rest)? {
            function(mover)?;
        }
    }
}

fn function(mover: &mut impl Mover) -> Option<()> {
    mover.start_function();
    let end = mover.number(Stream::Sizes)? + mover.moved();
    let kinds_of_local = mover.number(Stream::Sizes)?;
    mover.numbers(Stream::Sizes, 2 * kinds_of_local)?;
    while mover.moved() < end {
        instruction(mover)?;
    }
    Some(())
}

fn instruction(mover: &mut impl Mover) -> Option<()> {
    match mover.byte(Stream::Opcodes)? {
        // block, loop and if; globals and tables; memory.size and memory.grow
        0x02..=0x04 | 0x23..=0x26 | 0x3f | 0x40 => mover.numbers(Stream::Opcodes, 1),
        0x0c | 0x0d => mover.numbers(Stream::Labels, 1),
        // br_table
        0x0e => mover.number(Stream::Labels).and_then(|count| mover.numbers(Stream::Labels, count + 1)),
        0x10 => mover.numbers(Stream::Functions, 1),
        // call_indirect, and select with a type
        0x11 | 0x1c => mover.numbers(Stream::Opcodes, 2),
        0x20 => mover.numbers(Stream::Locals, 1),
        0x21 | 0x22 => mover.numbers(Stream::SetLocals, 1),
        0x28..=0x3e => memory_argument(mover),
        0x41 => mover.numbers(Stream::Integers, 1),
        0x42 => mover.numbers(Stream::LongIntegers, 1),
        0x43 => mover.bytes(Stream::Floats, 4),
        0x44 => mover.bytes(Stream::Floats, 8),
        0xfc => match mover.number(Stream::Opcodes)? {
            // memory.copy and memory.fill
            10 => mover.numbers(Stream::Opcodes, 2),
            11 => mover.numbers(Stream::Opcodes, 1),
            _ => Some(()),
        },
        0xfd => vector_instruction(mover),
        _ => Some(()),
    }
}

fn vector_instruction(mover: &mut impl Mover) -> Option<()> {
    match mover.number(Stream::Opcodes)? {
        0..=11 | 92 | 93 => memory_argument(mover),
        // A constant, or a shuffle
        12 | 13 => mover.bytes(Stream::Floats, 16),
        // These name a lane.
        21..=34 => mover.bytes(Stream::Opcodes, 1),
        84..=91 => memory_argument(mover).and_then(|()| mover.bytes(Stream::Opcodes, 1)),
        _ => Some(()),
    }
}

/// The alignment, which the opcode all but gives away, and the offset.
fn memory_argument(mover: &mut impl Mover) -> Option<()> {
    mover.numbers(Stream::Opcodes, 1)?;
    mover.numbers(Stream::Offsets, 1)
}
