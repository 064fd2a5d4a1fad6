//! Serves the page to one user's browser, and to nothing else.
//!
//! Every path starts with a secret token. The Host header must be this server's own, which defeats
//! DNS rebinding, and anything that is posted must come with this server's Origin.

use std::convert::Infallible;
use std::io;
use std::net::Ipv4Addr;
use std::sync::Arc;
use std::time::Duration;

use http_body_util::{BodyExt, LengthLimitError, Limited};
use hyper::body::{Body, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::TokioIo;
use rubout::{Language, Picture, Point, Switch};
use rubout_view::{Plot, Style, page};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use super::scene::SharedScene;

/// Cookies are shared by all of a host's ports, so other local servers can make a head long.
const MAX_HEAD: usize = 256 << 10;
const MAX_BODY: usize = 1 << 20;
/// A connection that begins no request for this long is closed, whatever it is in the middle of.
const IDLE_TIMEOUT: Duration = Duration::from_secs(60);

/// The headers of every response.
const HEADERS: [(HeaderName, &str); 4] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; connect-src 'self'; img-src data: blob:; \
         style-src 'self'; script-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
];

/// What the page has beside it, apart from the console's files.
const FILES: &[(&str, &str)] =
    &[("page.css", include_str!("page.css")), ("page.js", include_str!("page.js"))];

/// What the user has done on the page.
pub(super) enum PageEvent {
    Keys(String),
    Interrupt,
    Point(Point, Switch),
    /// Once the program has ended: run it again.
    Restart,
    /// Once the program has ended: end the command.
    Leave,
}

/// The JSON of an event: `{"keys": TEXT}`, `{"x": X, "y": Y, "switch": N}`, or `{WORD: true}`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct EventMessage {
    keys: Option<String>,
    interrupt: bool,
    restart: bool,
    leave: bool,
    x: Option<i64>,
    y: Option<i64>,
    switch: Option<u8>,
}

impl EventMessage {
    fn into_event(self) -> Option<PageEvent> {
        match self {
            Self { keys: Some(keys), .. } => Some(PageEvent::Keys(keys)),
            Self { interrupt: true, .. } => Some(PageEvent::Interrupt),
            Self { restart: true, .. } => Some(PageEvent::Restart),
            Self { leave: true, .. } => Some(PageEvent::Leave),
            Self { x, y, switch, .. } => {
                let [x, y] = [x?, y?].map(|at| at.clamp(0, i64::from(Picture::SIZE) - 1) as i32);
                let switch = match switch? {
                    1 => Switch::Left,
                    2 => Switch::Middle,
                    3 => Switch::Right,
                    _ => return None,
                };
                Some(PageEvent::Point(Point { x, y }, switch))
            }
        }
    }
}

/// Starts the server on a thread that lasts as long as the process, and returns the page's address.
/// `deliver` may block, and says whether anything is still there to take an event.
pub(super) fn start(
    language: Language,
    scene: Arc<SharedScene>,
    deliver: impl Fn(PageEvent) -> bool + Send + Sync + 'static,
) -> io::Result<String> {
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0)))?;
    let port = listener.local_addr()?.port();
    let address = format!("http://127.0.0.1:{port}/{token}/");
    let site = Arc::new(Site { language, port, token, scene, deliver: Box::new(deliver) });
    std::thread::Builder::new().spawn(move || runtime.block_on(accept(listener, site)))?;
    Ok(address)
}

async fn accept(listener: TcpListener, site: Arc<Site>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => {
                tokio::spawn(serve_until_idle(stream, Arc::clone(&site)));
            }
            // Out of file descriptors, most likely, until some connection ends.
            Err(_) => sleep(Duration::from_millis(50)).await,
        }
    }
}

async fn serve_until_idle(stream: TcpStream, site: Arc<Site>) {
    let requests = Notify::new();
    let idle = async { while timeout(IDLE_TIMEOUT, requests.notified()).await.is_ok() {} };
    tokio::select! {
        _ = serve(stream, &site, &requests) => {}
        () = idle => {}
    }
}

/// Serves one connection, and tells `requests` as each begins.
async fn serve(mut stream: TcpStream, site: &Arc<Site>, requests: &Notify) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let service = service_fn(|request| async {
        requests.notify_one();
        Ok::<_, Infallible>(site.respond(request).await)
    });
    // If a request cannot be parsed, hyper has already answered it.
    let _ = http1::Builder::new()
        .half_close(true)
        .title_case_headers(true)
        .max_buf_size(MAX_HEAD)
        .serve_connection(TokioIo::new(&mut stream), service)
        .await;
    // Closing with bytes unread would reset the connection, and the last response might be lost.
    let _ = stream.shutdown().await;
    tokio::io::copy(&mut stream.take(4 * MAX_BODY as u64), &mut tokio::io::sink()).await?;
    Ok(())
}

type Reply = Result<Response<String>, StatusCode>;

struct Site {
    language: Language,
    port: u16,
    token: String,
    scene: Arc<SharedScene>,
    deliver: Box<dyn Fn(PageEvent) -> bool + Send + Sync>,
}

impl Site {
    async fn respond(self: &Arc<Self>, request: Request<Incoming>) -> Response<String> {
        let mut response = self.route(request).await.unwrap_or_else(error_response);
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    async fn route(self: &Arc<Self>, request: Request<Incoming>) -> Reply {
        let route = self.authorize(&request).ok_or(StatusCode::FORBIDDEN)?;
        match (request.method(), route) {
            (&Method::GET | &Method::HEAD, "") => self.redirect_to_page(),
            (&Method::GET | &Method::HEAD, "/") => Ok(self.page()),
            (&Method::GET | &Method::HEAD, "/picture.svg") => self.svg(request.uri().query()).await,
            (&Method::GET | &Method::HEAD, path) => file(path),
            (&Method::POST, "/news") => {
                let news = self.scene.news(&read_json(request).await?).await;
                Ok(content("application/json", news.map_err(internal_error)?))
            }
            (&Method::POST, "/event") => self.event(read_json(request).await?).await,
            _ => Err(StatusCode::NOT_FOUND),
        }
    }

    /// If a request is the page's own, gives its path after the token. Its body is not yet read.
    fn authorize<'r>(&self, request: &'r Request<Incoming>) -> Option<&'r str> {
        let host = request.headers().get(header::HOST)?.to_str().ok()?;
        let name = host.strip_suffix(&format!(":{}", self.port))?;
        let is_own_host = matches!(name, "127.0.0.1" | "localhost");
        let is_own_origin = match request.headers().get(header::ORIGIN) {
            Some(origin) => *origin == format!("http://{host}"),
            None => matches!(*request.method(), Method::GET | Method::HEAD),
        };
        let path = request.uri().path().trim_start_matches('/');
        let (token, route) = path.split_at(path.find('/').unwrap_or(path.len()));
        (is_own_host && is_own_origin && self.is_token(token)).then_some(route)
    }

    /// Every byte is compared, so that the time taken does not tell how many were right.
    fn is_token(&self, guess: &str) -> bool {
        let pairs = guess.bytes().zip(self.token.bytes());
        let difference = pairs.fold(0, |difference, (a, b)| difference | (a ^ b));
        guess.len() == self.token.len() && difference == 0
    }

    /// The page names its files relative to its own address, which needs its last slash.
    fn redirect_to_page(&self) -> Reply {
        Response::builder()
            .status(StatusCode::PERMANENT_REDIRECT)
            .header(header::LOCATION, format!("/{}/", self.token))
            .body(String::new())
            .map_err(internal_error)
    }

    fn page(&self) -> Response<String> {
        let html = include_str!("page.html")
            .replace("{console}", page::CONSOLE)
            .replace("{title}", self.language.title())
            .replace("{command}", self.language.command());
        content("text/html; charset=utf-8", html)
    }

    async fn svg(&self, query: Option<&str>) -> Reply {
        let style = match query.and_then(|query| query.strip_prefix("style=")) {
            Some(name) => name.parse().map_err(|_| StatusCode::BAD_REQUEST)?,
            None => Style::Scope,
        };
        let scene = Arc::clone(&self.scene);
        let svg = tokio::task::spawn_blocking(move || Plot::new(style).svg(&scene.picture()));
        Ok(content("image/svg+xml", svg.await.map_err(internal_error)?))
    }

    async fn event(self: &Arc<Self>, message: EventMessage) -> Reply {
        let event = message.into_event().ok_or(StatusCode::BAD_REQUEST)?;
        let site = Arc::clone(self);
        let delivery = tokio::task::spawn_blocking(move || (site.deliver)(event));
        if !delivery.await.map_err(internal_error)? {
            return Err(StatusCode::GONE);
        }
        Ok(content("application/json", "{}".to_owned()))
    }
}

fn file(path: &str) -> Reply {
    let mut files = FILES.iter().chain(page::FILES);
    let found = files.find(|&&(name, _)| path.strip_prefix('/') == Some(name));
    let &(name, text) = found.ok_or(StatusCode::NOT_FOUND)?;
    let media_type = if name.ends_with(".css") { "text/css" } else { "text/javascript" };
    Ok(content(media_type, text.to_owned()))
}

async fn read_json<T: DeserializeOwned>(request: Request<Incoming>) -> Result<T, StatusCode> {
    let body = request.into_body();
    if body.size_hint().lower() > MAX_BODY as u64 {
        return Err(StatusCode::PAYLOAD_TOO_LARGE);
    }
    let bytes = match Limited::new(body, MAX_BODY).collect().await {
        Ok(collected) => collected.to_bytes(),
        Err(error) if error.is::<LengthLimitError>() => return Err(StatusCode::PAYLOAD_TOO_LARGE),
        Err(_) => return Err(StatusCode::BAD_REQUEST),
    };
    serde_json::from_slice(&bytes).map_err(|_| StatusCode::BAD_REQUEST)
}

fn content(media_type: &'static str, body: String) -> Response<String> {
    let mut response = Response::new(body);
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response
}

/// It ends the connection, since the request's body may not have been read.
fn error_response(status: StatusCode) -> Response<String> {
    let mut response = content("text/plain", format!("{status}\n"));
    *response.status_mut() = status;
    response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
    response
}

fn internal_error(_: impl std::error::Error) -> StatusCode {
    StatusCode::INTERNAL_SERVER_ERROR
}
