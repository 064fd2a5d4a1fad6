//! Programs in zip archives, which is how the BK-0010's are passed around.

use std::io::{Cursor, Read};

use rubout_core::Limits;
use zip::ZipArchive;
use zip::result::ZipError;

use crate::language::Language;

/// The programs in a zip archive. It needs the cargo feature `zip`.
///
/// ```
/// use rubout::{Archive, Limits};
///
/// # let bytes = include_bytes!("../tests/two.zip");
/// let archive = Archive::open(bytes, &Limits::default())?;
/// let program = archive.choose(Some("hello"))?;
/// let language = program.language();
/// let output = language.session().play(&language.decode(program.bytes())?, "")?;
/// assert_eq!(output.paper, "HELLO\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Archive {
    programs: Vec<ArchivedProgram>,
}

/// One of an [`Archive`]'s programs.
#[derive(Clone, Debug)]
pub struct ArchivedProgram {
    name: String,
    language: Language,
    bytes: Vec<u8>,
}

/// Why an [`Archive`] cannot give a program. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArchiveError {
    /// The archive cannot be read, for this reason.
    #[error("the zip archive is damaged: {0}")]
    Damaged(String),
    /// A program would take what is unpacked past [`Limits::source_bytes`].
    #[error("{name}, in the zip archive, unpacks to more than the limit of {limit} bytes allows")]
    TooLarge {
        /// The file.
        name: String,
        /// The limit.
        limit: usize,
    },
    /// It holds no program, and this file, which looked like one, cannot be used.
    #[error("{name}, in the zip archive: {reason}")]
    Unusable {
        /// The file.
        name: String,
        /// What is wrong with it.
        reason: String,
    },
    /// It holds only these files, and none looks like a program.
    #[error("the zip archive holds no program; it has {}", list(.0))]
    NoProgram(Vec<String>),
    /// One of these must be chosen.
    #[error("the zip archive holds several programs: {}", list(.0))]
    Several(Vec<String>),
    /// No program has the name that was asked for.
    #[error("the zip archive holds no program named {name}; it has {}", list(.programs))]
    NoSuchProgram {
        /// What was asked for.
        name: String,
        /// What there is.
        programs: Vec<String>,
    },
}

/// A file in an archive, not yet unpacked.
struct Entry {
    index: usize,
    name: String,
    /// What the archive claims.
    size: u64,
}

type Zip<'z> = ZipArchive<Cursor<&'z [u8]>>;

impl Archive {
    /// Whether a file is a zip archive, sound or not.
    ///
    /// ```
    /// assert!(!rubout::Archive::is_zip(b"1.1 TYPE 1"));
    /// ```
    pub fn is_zip(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
    }

    /// Finds an archive's programs, and fails if there are none. No more than
    /// [`Limits::source_bytes`] is unpacked in all, whatever the archive claims.
    ///
    /// ```
    /// use rubout::{Archive, ArchiveError, Limits};
    ///
    /// let error = Archive::open(b"PK\x03\x04", &Limits::default()).unwrap_err();
    /// assert!(matches!(error, ArchiveError::Damaged(_)));
    /// ```
    pub fn open(bytes: &[u8], limits: &Limits) -> Result<Self, ArchiveError> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut entries = entries(&mut zip)?;
        // Programs are small, so the disk images and scans beside them must not use up the room.
        entries.sort_by_key(|entry| entry.size);
        let mut room = limits.source_bytes;
        let mut programs = Vec::new();
        let mut first_error = None;
        for entry in &entries {
            let name = entry.name.clone();
            if entry.size > room as u64 {
                if Language::detect(&name, b"").is_some() {
                    return Err(ArchiveError::TooLarge { name, limit: limits.source_bytes });
                }
                continue;
            }
            room -= entry.size as usize;
            match entry.program(&mut zip) {
                Ok(Some(program)) => programs.push(program),
                Ok(None) => {}
                Err(reason) => {
                    first_error.get_or_insert(ArchiveError::Unusable { name, reason });
                }
            }
        }
        if programs.is_empty() {
            let names = entries.into_iter().map(|entry| entry.name).collect();
            return Err(first_error.unwrap_or(ArchiveError::NoProgram(names)));
        }
        programs.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(Self { programs })
    }

    /// The programs, in order of name. There is at least one.
    ///
    /// ```
    /// # let bytes = include_bytes!("../tests/two.zip");
    /// # let archive = rubout::Archive::open(bytes, &Default::default())?;
    /// let names: Vec<_> = archive.programs().iter().map(|program| program.name()).collect();
    /// assert_eq!(names, ["hello.fc", "sums/square.cal"]);
    /// # Ok::<(), rubout::ArchiveError>(())
    /// ```
    pub fn programs(&self) -> &[ArchivedProgram] {
        &self.programs
    }

    /// The only program, or the one with a name. The name's letter case, folder and extension are
    /// needed only to tell two programs apart.
    ///
    /// ```
    /// # let bytes = include_bytes!("../tests/two.zip");
    /// # let archive = rubout::Archive::open(bytes, &Default::default())?;
    /// assert!(matches!(archive.choose(None), Err(rubout::ArchiveError::Several(_))));
    /// assert!(archive.choose(Some("SQUARE")).is_ok());
    /// # Ok::<(), rubout::ArchiveError>(())
    /// ```
    pub fn choose(&self, name: Option<&str>) -> Result<&ArchivedProgram, ArchiveError> {
        let mut found: Vec<_> = self.programs.iter().collect();
        if let Some(name) = name {
            if let Some(program) = found.iter().find(|program| program.name == name) {
                return Ok(program);
            }
            found.retain(|program| program.answers_to(name));
        }
        match found[..] {
            [program] => Ok(program),
            [] => Err(ArchiveError::NoSuchProgram {
                name: name.unwrap_or_default().to_owned(),
                programs: self.programs.iter().map(|program| program.name.clone()).collect(),
            }),
            _ => Err(ArchiveError::Several(found.iter().map(|it| it.name.clone()).collect())),
        }
    }
}

impl ArchivedProgram {
    /// Its name in the archive, with any folders. It is for showing, and is not a safe path.
    ///
    /// ```
    /// # let bytes = include_bytes!("../tests/two.zip");
    /// # let archive = rubout::Archive::open(bytes, &Default::default())?;
    /// assert_eq!(archive.choose(Some("square"))?.name(), "sums/square.cal");
    /// # Ok::<(), rubout::ArchiveError>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What [`Language::detect`] takes it for.
    ///
    /// ```
    /// # let bytes = include_bytes!("../tests/two.zip");
    /// # let archive = rubout::Archive::open(bytes, &Default::default())?;
    /// assert_eq!(archive.choose(Some("square"))?.language(), rubout::Language::Cal);
    /// # Ok::<(), rubout::ArchiveError>(())
    /// ```
    pub fn language(&self) -> Language {
        self.language
    }

    /// The file, for [`Language::decode`].
    ///
    /// ```
    /// # let bytes = include_bytes!("../tests/two.zip");
    /// # let archive = rubout::Archive::open(bytes, &Default::default())?;
    /// assert_eq!(archive.choose(Some("square"))?.bytes(), b"1.1 TYPE 12*12\n");
    /// # Ok::<(), rubout::ArchiveError>(())
    /// ```
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn answers_to(&self, wanted: &str) -> bool {
        let path = self.name.to_lowercase();
        let file = file_name(&path);
        let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
        [&path, file, stem].contains(&wanted.to_lowercase().as_str())
    }
}

impl Entry {
    /// The program that it is, if it is one. It fails, with the reason, if it cannot be used.
    fn program(&self, zip: &mut Zip) -> Result<Option<ArchivedProgram>, String> {
        let bytes = self.unpack(zip).map_err(|error| format!("it cannot be unpacked: {error}"))?;
        let Some(language) = Language::detect(&self.name, &bytes) else { return Ok(None) };
        language.decode(&bytes).map_err(|error| error.to_string())?;
        Ok(Some(ArchivedProgram { name: self.name.clone(), language, bytes }))
    }

    fn unpack(&self, zip: &mut Zip) -> Result<Vec<u8>, ZipError> {
        let mut bytes = Vec::new();
        zip.by_index(self.index)?.take(self.size.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 != self.size {
            return Err(ZipError::InvalidArchive("its size is not as stated".into()));
        }
        Ok(bytes)
    }
}

/// An archive's files, but for those that a system has hidden in it.
fn entries(zip: &mut Zip) -> Result<Vec<Entry>, ArchiveError> {
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(damaged)?;
        let name = decode_name(file.name_raw());
        if file.is_file() && !file_name(&name).starts_with('.') {
            entries.push(Entry { index, name, size: file.size() });
        }
    }
    Ok(entries)
}

/// An old archive does not say what code page its names are in. The BK's come from Russian DOS.
fn decode_name(raw: &[u8]) -> String {
    let name = match str::from_utf8(raw) {
        Ok(name) => name.into(),
        Err(_) => encoding_rs::IBM866.decode_without_bom_handling(raw).0,
    };
    name.replace(char::is_control, "?")
}

fn file_name(path: &str) -> &str {
    path.rsplit_once(['/', '\\']).map_or(path, |(_, file)| file)
}

fn damaged(error: ZipError) -> ArchiveError {
    ArchiveError::Damaged(error.to_string())
}

/// Some names, or as many as one line can bear.
fn list(names: &[String]) -> String {
    const MOST: usize = 20;
    match names.len() {
        0 => "no files".to_owned(),
        1..=MOST => names.join(", "),
        count => format!("{}, and {} more", names[..MOST].join(", "), count - MOST),
    }
}
