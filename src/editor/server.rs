//! Serves the page to its own user's browser, and to nobody else.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use oxhttp::ListeningServer;
use oxhttp::model::header::{CONNECTION, CONTENT_TYPE, HOST, ORIGIN};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};

use super::routes::{self, FILES};
use super::session::Session;
use crate::files::Failure;
use crate::limits::MAX_REQUEST_BYTES;

/// A browser opens six.
const MOST_CONNECTIONS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(60);
/// Another program may take a free port before we do.
const PORTS_TRIED: usize = 5;
const JSON: &str = "application/json";

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub struct Server {
    pub address: String,
    listening: ListeningServer,
}

/// Decides who is let in.
struct Door {
    port: u16,
    /// The folder of every address. Other users of this machine cannot guess it.
    secret: String,
    session: Arc<Mutex<Session>>,
}

type Refusal = (StatusCode, String);

impl Server {
    pub fn start(session: Session) -> Result<Self, Failure> {
        let session = Arc::new(Mutex::new(session));
        let listen = || {
            // oxhttp does not tell which port the system chose for it.
            let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();
            // These hashers have keys from the system's source of randomness.
            let secret = format!("/{:016x}/", RandomState::new().hash_one(port));
            let address = format!("http://{}:{port}{secret}", Ipv4Addr::LOCALHOST);
            let door = Door { port, secret, session: Arc::clone(&session) };
            let server =
                oxhttp::Server::new(move |request| door.respond(request)).bind((Ipv4Addr::LOCALHOST, port));
            let server =
                server.with_global_timeout(PATIENCE).with_max_concurrent_connections(MOST_CONNECTIONS);
            Ok::<_, io::Error>(Self { address, listening: server.spawn()? })
        };
        let server = (1..PORTS_TRIED).fold(listen(), |server, _| server.or_else(|_| listen()));
        server.map_err(|cause| Failure(format!("the editor cannot listen: {cause}")))
    }

    /// Returns only if the server fails.
    pub fn run(self) -> Result<(), Failure> {
        self.listening.join().map_err(|cause| Failure(format!("the editor has stopped: {cause}")))
    }
}

impl Door {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let (status, kind, body) = match self.serve(request) {
            Ok((kind, body)) => (StatusCode::OK, kind, body),
            Err((status, why)) => (status, "text/plain; charset=utf-8", why.into()),
        };
        let mut response = Response::new(body);
        *response.status_mut() = status;
        for (name, value) in HEADERS.into_iter().chain([("content-type", kind)]) {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    fn serve(&self, request: &mut Request<Body>) -> Result<(&'static str, Body), Refusal> {
        let body = read_body(request)?;
        let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or_default());
        let refuse = |status, why: &str| Err((status, why.to_owned()));
        // Another name could be a site's own, which it has pointed at this machine.
        let is_ours = |host: &&str| {
            ["127.0.0.1", "localhost"].iter().any(|name| *host == format!("{name}:{}", self.port))
        };
        let Some(host) = header(HOST).filter(is_ours) else {
            return refuse(StatusCode::FORBIDDEN, "the editor answers to 127.0.0.1 and localhost only");
        };
        if header(ORIGIN).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
            return refuse(StatusCode::FORBIDDEN, "the editor answers its own page only");
        }
        let Some(path) = request.uri().path().strip_prefix(&self.secret) else {
            return refuse(StatusCode::NOT_FOUND, "open the whole address that skelhint edit printed");
        };
        match (request.method(), path, FILES.iter().find(|file| file.0 == path)) {
            (&Method::GET, _, Some((_, kind, content))) => Ok((kind, (*content).into())),
            // No other site can send this type without asking first, and that is refused.
            (&Method::POST, "api", _) if header(CONTENT_TYPE) != Some(JSON) => {
                refuse(StatusCode::UNSUPPORTED_MEDIA_TYPE, "a request must be JSON")
            }
            (&Method::POST, "api", _) => {
                let request = serde_json::from_slice(&body)
                    .map_err(|cause| (StatusCode::BAD_REQUEST, cause.to_string()))?;
                let answer = serde_json::to_vec(&routes::answer(&self.session, request));
                Ok((
                    JSON,
                    answer.map_err(|cause| (StatusCode::INTERNAL_SERVER_ERROR, cause.to_string()))?.into(),
                ))
            }
            (_, "api", _) | (.., Some(_)) => {
                refuse(StatusCode::METHOD_NOT_ALLOWED, "that cannot be done here")
            }
            _ => refuse(StatusCode::NOT_FOUND, "there is no such page"),
        }
    }
}

fn read_body(request: &mut Request<Body>) -> Result<Vec<u8>, Refusal> {
    let (body, mut bytes) = (request.body_mut(), Vec::new());
    if body.len().is_none_or(|length| length <= MAX_REQUEST_BYTES) {
        let read = body.take(MAX_REQUEST_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| (StatusCode::BAD_REQUEST, cause.to_string()))? as u64 <= MAX_REQUEST_BYTES {
            return Ok(bytes);
        }
    }
    // oxhttp would read the body to its end before it answers. Now it answers at once, and hangs up.
    *body = Body::empty();
    request.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
    Err((StatusCode::PAYLOAD_TOO_LARGE, format!("a request may take {MAX_REQUEST_BYTES} bytes")))
}
