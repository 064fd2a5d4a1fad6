//! As much HTTP/1.1 as one page needs, with a thread for each connection.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

/// Cookies are shared by all of a host's ports, so other local servers can make a head long.
const LARGEST_HEAD: u64 = 1 << 18;
const LARGEST_BODY: u64 = 1 << 20;
const MOST_HEADERS: usize = 100;
/// How long a connection may be silent, or deaf.
const PATIENCE: Duration = Duration::from_secs(60);

/// Why a request gets no page.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    BadRequest,
    Forbidden,
    NotFound,
    Gone,
    TooLarge,
}

impl Refusal {
    fn status(self) -> &'static str {
        match self {
            Self::BadRequest => "400 Bad Request",
            Self::Forbidden => "403 Forbidden",
            Self::NotFound => "404 Not Found",
            Self::Gone => "410 Gone",
            Self::TooLarge => "413 Content Too Large",
        }
    }
}

impl From<io::Error> for Refusal {
    fn from(_: io::Error) -> Self {
        Self::BadRequest
    }
}

/// A content type and a body.
pub(super) type Reply = Result<(&'static str, String), Refusal>;

pub(super) trait Site: Send + Sync + 'static {
    /// The lines that head every reply.
    const HEADERS: &[&str];

    /// Judges a request before its body is read, and gives its route.
    fn admit<'h>(&self, head: &Head<'h>) -> Result<&'h str, Refusal>;

    fn answer(&self, method: &str, route: &str, body: &str) -> Reply;
}

/// All of a request but its body.
pub(super) struct Head<'h>(httparse::Request<'h, 'h>);

impl<'h> Head<'h> {
    pub(super) fn method(&self) -> &'h str {
        self.0.method.unwrap_or_default()
    }

    pub(super) fn path(&self) -> &'h str {
        self.0.path.unwrap_or_default()
    }

    /// A header's value, which is empty if it is not text.
    pub(super) fn header(&self, name: &str) -> Option<&'h str> {
        let header = self.0.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name))?;
        Some(str::from_utf8(header.value).unwrap_or_default())
    }

    fn says(&self, name: &str, value: &str) -> bool {
        self.header(name).is_some_and(|given| given.eq_ignore_ascii_case(value))
    }
}

/// Serves a site in the background, for as long as the process lasts.
pub(super) fn serve(listener: TcpListener, site: impl Site) -> io::Result<()> {
    let site = Arc::new(site);
    let accept = move || {
        for stream in listener.incoming() {
            let site = Arc::clone(&site);
            let spawn = |stream| thread::Builder::new().spawn(move || converse(&stream, &*site));
            if stream.and_then(spawn).is_err() {
                // There are no descriptors or threads to spare until some connection ends.
                thread::sleep(Duration::from_millis(50));
            }
        }
    };
    thread::Builder::new().spawn(accept).map(drop)
}

fn converse<S: Site>(mut stream: &TcpStream, site: &S) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut reader = BufReader::new(stream);
    while !reader.fill_buf()?.is_empty() {
        let (status, (kind, body), is_last) = match exchange(&mut reader, site) {
            Ok((content, is_last)) => ("200 OK", content, is_last),
            Err(refusal) => (refusal.status(), ("text/plain", String::new()), true),
        };
        let (headers, length) = (S::HEADERS.join("\r\n"), body.len());
        let connection = if is_last { "close" } else { "keep-alive" };
        let reply = format!(
            "HTTP/1.1 {status}\r\n{headers}\r\nConnection: {connection}\r\n\
             Content-Type: {kind}\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        stream.write_all(reply.as_bytes())?;
        if is_last {
            break;
        }
    }
    // Closing with bytes unread would reset the connection, and the reply might be lost.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut reader.take(4 * LARGEST_BODY), &mut io::sink()).map(drop)
}

/// Reads a request and answers it. Also says whether it is the connection's last.
fn exchange(
    reader: &mut BufReader<&TcpStream>,
    site: &impl Site,
) -> Result<((&'static str, String), bool), Refusal> {
    let (bytes, mut headers) = (paragraph(reader)?, [httparse::EMPTY_HEADER; MOST_HEADERS]);
    let mut head = Head(httparse::Request::new(&mut headers));
    if !head.0.parse(&bytes).is_ok_and(|status| status.is_complete()) {
        return Err(Refusal::BadRequest);
    }
    let route = site.admit(&head)?;
    if head.says("Expect", "100-continue") {
        reader.get_mut().write_all(b"HTTP/1.1 100 Continue\r\n\r\n")?;
    }
    let body = String::from_utf8(body(&head, reader)?).map_err(|_| Refusal::BadRequest)?;
    let is_last = head.0.version == Some(0) || head.says("Connection", "close");
    Ok((site.answer(head.method(), route, &body)?, is_last))
}

fn line(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    reader.take(LARGEST_HEAD).read_until(b'\n', &mut line)?;
    Ok(line)
}

/// Reads lines, up to a blank one.
fn paragraph(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut reader, mut bytes) = (reader.take(LARGEST_HEAD), Vec::new());
    loop {
        let line = line(&mut reader)?;
        bytes.extend(&line);
        if line.trim_ascii().is_empty() {
            return Ok(bytes);
        }
    }
}

fn body(head: &Head, reader: &mut impl BufRead) -> Result<Vec<u8>, Refusal> {
    let mut body = Vec::new();
    if !head.says("Transfer-Encoding", "chunked") {
        let length = head.header("Content-Length").map_or(Ok(0), str::parse);
        extend(&mut body, length.map_err(|_| Refusal::BadRequest)?, reader)?;
        return Ok(body);
    }
    loop {
        match httparse::parse_chunk_size(&line(reader)?) {
            Ok(httparse::Status::Complete((_, 0))) => return Ok(paragraph(reader).map(|_| body)?),
            Ok(httparse::Status::Complete((_, length))) => extend(&mut body, length, reader)?,
            _ => return Err(Refusal::BadRequest),
        }
        line(reader)?;
    }
}

fn extend(body: &mut Vec<u8>, length: u64, reader: &mut impl Read) -> Result<(), Refusal> {
    let start = body.len();
    if length > LARGEST_BODY - start as u64 {
        return Err(Refusal::TooLarge);
    }
    body.resize(start + length as usize, 0);
    Ok(reader.read_exact(&mut body[start..])?)
}
