use std::fs;
use std::panic::{catch_unwind, resume_unwind};
use std::path::PathBuf;

use super::*;

struct Folder(PathBuf);

impl Folder {
    fn new(test: &str) -> Folder {
        let path = std::env::temp_dir().join(format!("hope-rt-{}-{test}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    fn name(&self, file: &str) -> String {
        self.0.join(file).to_str().unwrap().to_owned()
    }

    fn file(&self, file: &str, contents: &str) -> String {
        fs::write(self.name(file), contents).unwrap();
        self.name(file)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

fn characters(mut reader: Reader) -> impl Iterator<Item = char> {
    std::iter::from_fn(move || reader.next_char().unwrap())
}

#[test]
fn thousands_of_partly_read_files_can_be_kept() {
    let (folder, text) = (Folder::new("many"), "aé€".repeat(3000));
    let name = folder.file("data", &text);
    let mut readers: Vec<Reader> = (0..2000).map(|_| Reader::open(&name).unwrap()).collect();
    if let Ok(descriptors) = fs::read_dir("/proc/self/fd") {
        assert!(descriptors.count() < 600);
    }
    assert!(characters(readers.pop().unwrap()).eq(text.chars()));

    replace_file(name.as_ref(), "b".repeat(20_000).as_bytes()).unwrap();
    assert!(characters(readers.swap_remove(40)).eq(text.chars()));
    let (before, error) = until_error(readers.pop().unwrap());
    assert!(text.starts_with(&before) && error.contains("it was replaced while it was being read"));
}

fn until_error(mut reader: Reader) -> (String, String) {
    let mut text = String::new();
    loop {
        match reader.next_char() {
            Ok(next) => text.push(next.expect("there is an error before the end")),
            Err(error) => return (text, error.to_string()),
        }
    }
}

#[test]
fn data_is_read_as_far_as_it_is_utf8() {
    let (folder, lines) = (Folder::new("bytes"), "é€😀\r\n".repeat(5000));
    for ending in [&b"\xcf\xf0\xe8\nmore"[..], b"\xe2\x82"] {
        let name = folder.name("data");
        fs::write(&name, ["\u{feff}".as_bytes(), lines.as_bytes(), b"a", ending].concat()).unwrap();
        let (before, error) = until_error(Reader::open(&name).unwrap());
        assert!(before == lines.replace('\r', "") + "a");
        assert!(error.contains(&name) && error.contains("line 5001 is not UTF-8"), "{error}");
    }
}

#[test]
fn a_missing_file_and_a_folder_cannot_be_read_or_written() {
    let folder = Folder::new("missing");
    for name in [folder.name("no/such"), folder.name(""), String::new()] {
        let message = Reader::open(&name).err().unwrap().to_string();
        assert!(message.starts_with("can't read file"));
        let message = write_text(&mut "a".chars(), Some(&name)).unwrap_err().to_string();
        assert!(message.starts_with("can't write file"));
    }
}

#[test]
fn a_file_can_be_written_from_itself() {
    let folder = Folder::new("itself");
    let name = folder.file("data", &"ab".repeat(50_000));
    let mut capitals = characters(Reader::open(&name).unwrap()).map(|c| c.to_ascii_uppercase());
    write_text(&mut capitals, Some(&name)).unwrap();
    assert!(fs::read_to_string(&name).unwrap() == "AB".repeat(50_000));
}

#[test]
fn a_failed_write_leaves_no_trace() {
    let folder = Folder::new("failed");
    let name = folder.file("data", "old");
    let failure = std::iter::from_fn(|| resume_unwind(Box::new(())));
    let mut text = std::iter::repeat_n('x', 100_000).chain(failure);
    let file = Some(name.as_str());
    assert!(catch_unwind(move || write_text(&mut text, file)).is_err());
    assert_eq!(fs::read_to_string(&name).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn soft_links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new("links");
    let [data, soft, hard] = ["data", "soft", "hard"].map(|file| folder.name(file));
    symlink("data", &soft).unwrap();
    write_text(&mut "one".chars(), Some(&soft)).unwrap();
    fs::set_permissions(&data, fs::Permissions::from_mode(0o640)).unwrap();
    write_text(&mut "two".chars(), Some(&soft)).unwrap();
    assert_eq!(fs::read_to_string(&data).unwrap(), "two");
    assert_eq!(fs::metadata(&data).unwrap().permissions().mode() & 0o777, 0o640);

    fs::hard_link(&data, &hard).unwrap();
    write_text(&mut "3".chars(), Some(&data)).unwrap();
    assert_eq!([data, hard].map(|name| fs::read_to_string(name).unwrap()), ["3", "two"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_device_is_written_directly() {
    let error = write_text(&mut std::iter::repeat('x'), Some("/dev/full")).unwrap_err();
    assert!(error.to_string().starts_with("can't write file \"/dev/full\": No space left"));
}
