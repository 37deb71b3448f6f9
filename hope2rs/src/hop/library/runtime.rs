// Hop's built-in functions. `emit/runtime.rs` copies those that a program needs into its Rust, so
// they must build in every edition. An `unsafe fn` here is sound if the Hop program is defined.

thread_local! {
    static OUTPUT: std::cell::RefCell<Output> = Output::open().into();
}

struct Output(std::io::BufWriter<std::io::Stdout>);

impl Output {
    /// At a terminal, each line is shown when it ends.
    fn open() -> Output {
        use std::io::{BufWriter, IsTerminal, stdout};
        #[cfg(unix)]
        Output::flush_on_abort();
        Output(BufWriter::with_capacity(if stdout().is_terminal() { 0 } else { 1 << 16 }, stdout()))
    }

    /// Rust ends a program that overflows its stack with SIGABRT.
    #[cfg(unix)]
    fn flush_on_abort() {
        unsafe extern "C" {
            fn signal(number: i32, handler: extern "C" fn(i32)) -> usize;
        }
        extern "C" fn handler(_: i32) {
            if OUTPUT.with(|output| output.try_borrow_mut().is_ok()) {
                Output::with(|it| std::io::Write::flush(it));
            }
        }
        unsafe { signal(6, handler) };
    }

    /// A reader that has left, as `head` does, is no failure.
    fn with(action: impl FnOnce(&mut std::io::BufWriter<std::io::Stdout>) -> std::io::Result<()>) {
        if let Err(error) = OUTPUT.with_borrow_mut(|output| action(&mut output.0)) {
            let has_left = error.kind() == std::io::ErrorKind::BrokenPipe;
            if !has_left {
                eprintln!("error: can't write the output: {}", error);
            }
            std::process::exit(if has_left { 0 } else { 1 });
        }
    }
}

pub fn print(text: impl AsRef<[u8]>) {
    Output::with(|it| std::io::Write::write_all(it, text.as_ref()));
}

pub fn exit(status: i64) {
    Output::with(|it| std::io::Write::flush(it));
    std::process::exit(status as u8 as i32)
}

#[cold]
fn fail(message: &str) -> ! {
    Output::with(|it| std::io::Write::flush(it));
    eprintln!("error: {}", message);
    std::process::exit(1)
}

#[cold]
fn stop(what: &str, place: &str) -> ! {
    print(format!("{} at {}\n", what, place));
    exit(1);
    unreachable!()
}

pub fn assert(holds: bool, place: &str) {
    if !holds {
        stop("assertion failed", place)
    }
}

pub fn abort<T>(place: &str) -> T {
    stop("aborted", place)
}

pub fn div(dividend: i64, divisor: i64) -> i64 {
    if divisor == 0 { fail("division by zero") } else { dividend.wrapping_div(divisor) }
}

pub fn rem(dividend: i64, divisor: i64) -> i64 {
    if divisor == 0 { fail("division by zero") } else { dividend.wrapping_rem(divisor) }
}

pub trait Put: std::fmt::Display + Copy {
    fn show(self) {
        Output::with(|it| std::io::Write::write_fmt(it, format_args!("{}", self)));
    }
}

impl Put for i64 {}

impl Put for u8 {}

impl Put for bool {}

impl Put for f64 {
    /// As C's `%.15g`.
    fn show(self) {
        let scientific = format!("{:.14e}", self);
        let Some((digits, exponent)) = scientific.split_once('e') else {
            return print(scientific.to_lowercase());
        };
        let trim = |digits: &str| match digits.contains('.') {
            true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
            false => digits.to_owned(),
        };
        print(match exponent.parse::<i32>().unwrap_or(0) {
            exponent @ -4..=14 => trim(&format!("{:.*}", (14 - exponent) as usize, self)),
            exponent => format!("{}e{:+03}", trim(digits), exponent),
        })
    }
}

pub fn put(value: impl Put) {
    value.show();
}

pub fn putln(value: impl Put) {
    value.show();
    ln();
}

pub fn putc(code: i64) {
    if let Some(character) = char::from_u32(code as u32).filter(|_| code >> 32 == 0) {
        print(character.encode_utf8(&mut [0; 4]));
    }
}

pub fn putlnc(code: i64) {
    putc(code);
    ln();
}

pub unsafe fn puts(string: *mut u8) {
    print(unsafe { bytes_of(string) });
}

pub unsafe fn putlns(string: *mut u8) {
    unsafe { puts(string) };
    ln();
}

pub fn putp<T>(pointer: *mut T) {
    if pointer.is_null() { print("(nil)") } else { print(format!("{:#x}", pointer as usize)) }
}

pub fn putlnp<T>(pointer: *mut T) {
    putp(pointer);
    ln();
}

pub fn ln() {
    print("\n");
}

/// A global. Hop has one thread, and its value is only ever reached through a raw pointer.
pub struct Global<T>(std::cell::UnsafeCell<std::mem::MaybeUninit<T>>);

unsafe impl<T> Sync for Global<T> {}

impl<T: Copy> Global<T> {
    pub const fn zeroed() -> Self {
        Global(std::cell::UnsafeCell::new(std::mem::MaybeUninit::zeroed()))
    }

    pub fn address(&self) -> *mut T {
        self.0.get().cast()
    }

    pub fn get(&self) -> T {
        unsafe { *self.address() }
    }

    pub fn set(&self, value: T) {
        unsafe { *self.address() = value }
    }
}

/// A function pointer that may be null. Like a data pointer, it is invariant in its type.
#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Function<F>(Option<F>, std::marker::PhantomData<*mut F>);

impl<F: Copy> Function<F> {
    pub fn new(function: F) -> Self {
        Function(Some(function), std::marker::PhantomData)
    }

    pub fn get(self) -> F {
        self.0.unwrap_or_else(|| fail("call through a null pointer"))
    }

    pub fn address(self) -> *mut u8 {
        unsafe { std::mem::transmute_copy(&self) }
    }

    pub unsafe fn at(address: *mut u8) -> Self {
        unsafe { std::mem::transmute_copy(&address) }
    }
}

/// Zero bytes are a value of every type in Hop.
pub unsafe fn zeroed<T>() -> T {
    unsafe { std::mem::zeroed() }
}

pub fn size_of<T>() -> i64 {
    std::mem::size_of::<T>() as i64
}

pub fn advance<T>(pointer: *mut T, count: i64) -> *mut T {
    pointer.wrapping_offset(count as isize)
}

pub fn retreat<T>(pointer: *mut T, count: i64) -> *mut T {
    advance(pointer, count.wrapping_neg())
}

pub fn distance<T>(to: *mut T, from: *mut T) -> i64 {
    (to as i64).wrapping_sub(from as i64) / size_of::<T>().max(1)
}

pub unsafe fn read<T>(pointer: *mut T) -> T {
    unsafe { pointer.read_unaligned() }
}

pub unsafe fn write<T>(pointer: *mut T, value: T) {
    unsafe { pointer.write_unaligned(value) }
}

pub unsafe fn copy<T>(to: *mut T, from: *mut T, count: i64) {
    if count > 0 {
        unsafe { to.cast::<u8>().copy_from(from.cast(), bytes_for::<T>(count).unwrap_or(0)) }
    }
}

mod c {
    use std::ffi::c_void;

    unsafe extern "C" {
        pub safe fn malloc(size: usize) -> *mut c_void;
        pub safe fn calloc(count: usize, size: usize) -> *mut c_void;
        pub fn realloc(block: *mut c_void, size: usize) -> *mut c_void;
        pub fn free(block: *mut c_void);
    }
}

fn bytes_for<T>(count: i64) -> Option<usize> {
    let size = count.checked_mul(size_of::<T>())?;
    (count >= 0 && size <= isize::MAX as i64).then_some(size as usize)
}

/// Hop may read a block before it writes it, so the optimiser must not know that the block is new.
pub fn alloc<T>(count: i64) -> *mut T {
    let block = bytes_for::<T>(count).map(|size| c::malloc(size.max(1)));
    std::hint::black_box(block.unwrap_or_default()).cast()
}

pub fn zalloc<T>(count: i64) -> *mut T {
    bytes_for::<T>(count).map(|size| c::calloc(size.max(1), 1)).unwrap_or_default().cast()
}

pub unsafe fn realloc<T>(block: *mut T, count: i64) -> *mut T {
    let block = bytes_for::<T>(count).map(|size| unsafe { c::realloc(block.cast(), size.max(1)) });
    std::hint::black_box(block.unwrap_or_default()).cast()
}

pub unsafe fn free<T>(block: *mut T) {
    unsafe { c::free(block.cast()) }
}

/// The literal ends with a zero byte.
pub fn text(literal: &'static str) -> *mut u8 {
    literal.as_ptr().cast_mut()
}

unsafe fn bytes_of<'a>(string: *mut u8) -> &'a [u8] {
    unsafe { std::ffi::CStr::from_ptr(string.cast()).to_bytes() }
}

/// A heap block with these bytes and a zero.
fn new_string(bytes: &[u8]) -> *mut u8 {
    let string = zalloc::<u8>(bytes.len() as i64 + 1);
    if !string.is_null() {
        unsafe { string.copy_from(bytes.as_ptr(), bytes.len()) }
    }
    string
}

pub unsafe fn strlen(string: *mut u8) -> i64 {
    unsafe { bytes_of(string).len() as i64 }
}

/// It reads no further than the first difference.
pub unsafe fn strcmp(mut left: *mut u8, mut right: *mut u8) -> i64 {
    unsafe {
        while *left == *right && *left != 0 {
            (left, right) = (left.add(1), right.add(1));
        }
        *left as i64 - *right as i64
    }
}

pub unsafe fn streq(left: *mut u8, right: *mut u8) -> bool {
    unsafe { strcmp(left, right) == 0 }
}

pub unsafe fn strcpy(to: *mut u8, from: *mut u8) {
    unsafe { copy(to, from, strlen(from) + 1) }
}

pub fn arguments() -> (i64, *mut *mut u8) {
    let mut all: Vec<_> = std::env::args_os().map(|it| new_string(it.as_encoded_bytes())).collect();
    all.push(std::ptr::null_mut());
    (all.len() as i64 - 1, all.leak().as_mut_ptr())
}

/// A prompt is shown before the program waits for its answer.
pub fn stdin() -> *mut u8 {
    use std::io::{BufRead, BufReader, Stdin};
    thread_local! {
        static INPUT: std::cell::RefCell<BufReader<Stdin>> = BufReader::new(std::io::stdin()).into();
    }
    INPUT.with_borrow_mut(|input| {
        if !input.buffer().contains(&b'\n') {
            Output::with(|it| std::io::Write::flush(it));
        }
        let mut line = Vec::new();
        match input.read_until(b'\n', &mut line) {
            Ok(1..) => new_string(&line),
            _ => std::ptr::null_mut(),
        }
    })
}

unsafe fn path_of(string: *mut u8) -> std::path::PathBuf {
    let bytes = unsafe { bytes_of(string) };
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

pub unsafe fn read_file(path: *mut u8) -> *mut u8 {
    std::fs::read(unsafe { path_of(path) }).map(|bytes| new_string(&bytes)).unwrap_or_default()
}

pub unsafe fn write_to_file(string: *mut u8, path: *mut u8) -> bool {
    unsafe { std::fs::write(path_of(path), bytes_of(string)).is_ok() }
}

pub unsafe fn append_to_file(string: *mut u8, path: *mut u8) -> bool {
    let file = std::fs::File::options().create(true).append(true).open(unsafe { path_of(path) });
    file.and_then(|mut it| std::io::Write::write_all(&mut it, unsafe { bytes_of(string) })).is_ok()
}

/// Each `RandomState` has new keys, which start from the system's entropy.
pub fn random() -> f64 {
    let bits = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), 0u8);
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

pub fn time() -> f64 {
    std::time::UNIX_EPOCH.elapsed().map_or(0.0, |since| since.as_secs_f64())
}
