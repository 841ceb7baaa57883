//! The peers: setting them up, and the commands that start them.

use crate::workspace::{self, tool};
use anyhow::Result;
use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::path::{self, Path, PathBuf};
use std::process::Command;

/// A peer in one setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peer {
    pub name: &'static str,
    setting: &'static str,
    /// The Python packages that it needs; WebGraph needs none.
    packages: &'static [&'static str],
}

impl Peer {
    pub const WEBGRAPH: Self = Self::new("WebGraph", "totals", &[]);
    pub const WEBGRAPH_NO_TOTALS: Self = Self::new("WebGraph, no totals", "no-totals", &[]);
    pub const NETWORKIT: Self = Self::new("NetworKit", "networkit", &["networkit", "numpy"]);
    pub const NETWORKIT_READER: Self =
        Self::new("NetworKit's reader", "networkit-reader", &["networkit"]);
    pub const IGRAPH: Self = Self::new("igraph", "igraph", &["igraph", "numpy"]);
    pub const NETWORKX: Self = Self::new("NetworkX", "networkx", &["networkx", "numpy"]);
    pub const CITYSEER: Self = Self::new("cityseer", "cityseer", &["cityseer"]);
    pub const PANDARM: Self = Self::new("pandarm", "pandarm", &["pandarm"]);
    pub const OSMNX: Self = Self::new("OSMnx", "osmnx", &["osmnx", "osmium", "networkx"]);
    pub const KD_TREE: Self = Self::new("SciPy + NetworKit", "kdtree", &["scipy", "networkit"]);

    const fn new(
        name: &'static str,
        setting: &'static str,
        packages: &'static [&'static str],
    ) -> Self {
        Self { name, setting, packages }
    }
}

const WEBGRAPH_MANIFEST: &str = "benches/peers/webgraph/Cargo.toml";

/// The peers that this machine has.
#[derive(Default)]
pub struct Peers {
    webgraph: Option<PathBuf>,
    python: Option<PathBuf>,
    pub versions: BTreeMap<&'static str, String>,
}

impl Peers {
    /// Builds and installs the peers under `target/peers`. One that fails is reported and left out.
    pub fn set_up(python: Option<&Path>, with_webgraph: bool) -> Result<Self> {
        let folder = workspace::target()?.join("peers");
        let python = match python {
            Some(name) if name.components().count() == 1 => Ok(name.to_owned()),
            Some(path) => Ok(path::absolute(path)?),
            None => workspace::python_environment(
                &folder.join("venv"),
                "benches/peers/requirements.txt",
            ),
        };
        let warn = |error: &anyhow::Error| eprintln!("going on without a peer: {error:#}");
        let mut peers = Self {
            webgraph: with_webgraph
                .then(|| build_webgraph(&folder).inspect_err(warn).ok())
                .flatten(),
            python: python.inspect_err(warn).ok(),
            versions: BTreeMap::new(),
        };
        let webgraph = peers.webgraph.as_ref().and_then(|_| webgraph_version());
        peers.versions.extend(webgraph.map(|version| ("webgraph-algo", version)));
        for package in [
            "networkit",
            "igraph",
            "networkx",
            "scipy",
            "numpy",
            "cityseer",
            "pandarm",
            "osmnx",
            "osmium",
        ] {
            let script = format!("import importlib.metadata as it; print(it.version('{package}'))");
            let version = |python| workspace::output(tool(python).args(["-c", &script]));
            peers.versions.extend(peers.python.as_ref().and_then(version).map(|v| (package, v)));
        }
        Ok(peers)
    }

    /// The command that starts `peer`, if it is installed.
    pub fn command(&self, peer: Peer) -> Option<Command> {
        let mut command;
        if peer.packages.is_empty() {
            command = tool(self.webgraph.as_ref()?);
        } else {
            let installed = peer.packages.iter().all(|name| self.versions.contains_key(name));
            command = tool(self.python.as_ref().filter(|_| installed)?);
            command.arg("benches/peers/peer.py");
        }
        command.arg(peer.setting);
        Some(command)
    }
}

fn build_webgraph(folder: &Path) -> Result<PathBuf> {
    let mut build = workspace::cargo("build --release --manifest-path");
    workspace::run(build.arg(WEBGRAPH_MANIFEST).arg("--target-dir").arg(folder))?;
    Ok(folder.join(format!("release/webgraph-peer{EXE_SUFFIX}")))
}

fn webgraph_version() -> Option<String> {
    let mut id = workspace::cargo("pkgid webgraph-algo --manifest-path");
    Some(workspace::output(id.arg(WEBGRAPH_MANIFEST))?.rsplit_once('@')?.1.to_owned())
}
