//! The names of formats.

use std::fmt;
use std::str::FromStr;

use crate::error::quote;
use crate::{Error, ErrorKind};

/// A file format. It parses from its [name](Format::name) or a usual extension, in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An edge a row: SNAP, CSV, TSV, Gephi's edge tables.
    EdgeList,
    /// A vertex and its neighbours on each row.
    AdjacencyList,
    /// A square table of numbers, with or without labels.
    AdjacencyMatrix,
    /// METIS and Chaco graphs.
    Metis,
    /// DIMACS graphs: `p edge`, `p col`, `p sp`, `p max` and their kin.
    Dimacs,
    /// PACE challenge graphs: `p tw` and its kin.
    Pace,
    /// Matrix Market, sparse or dense.
    MatrixMarket,
    /// KONECT's `out.*` files.
    Konect,
    /// GraphML.
    GraphMl,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek networks.
    Pajek,
    /// nauty's graph6.
    Graph6,
    /// nauty's sparse6.
    Sparse6,
    /// nauty's digraph6.
    Digraph6,
    /// Geomview's OFF meshes.
    Off,
    /// Wavefront OBJ meshes.
    Obj,
    /// Stanford PLY meshes, as text or binary.
    Ply,
    /// A point a row: CSV or plain columns.
    PointTable,
    /// TSPLIB's node coordinates.
    Tsplib,
    /// GeoJSON: points, or the network of its lines.
    GeoJson,
    /// Cytoscape's simple interaction format.
    Sif,
    /// Gephi's GEXF.
    Gexf,
    /// JSON with lists of nodes and links, as NetworkX and D3 have it.
    NodeLink,
    /// Cytoscape's JSON.
    Cytoscape,
    /// Graphviz's DOT.
    Dot,
    /// TNTP road networks.
    Tntp,
    /// STL meshes, as text or binary.
    Stl,
    /// Points in space: chemistry's XYZ, or rows of x, y and z.
    Xyz,
    /// A Parquet table of edges or points, or GeoParquet's lines or points.
    Parquet,
    /// An OpenStreetMap extract, as PBF or XML. The crate `diam-gis` reads it, and the next two.
    Osm,
    /// A GeoPackage.
    GeoPackage,
    /// A shapefile, with the files beside it.
    Shapefile,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::EdgeList,
        Self::AdjacencyList,
        Self::AdjacencyMatrix,
        Self::Metis,
        Self::Dimacs,
        Self::Pace,
        Self::MatrixMarket,
        Self::Konect,
        Self::GraphMl,
        Self::Gml,
        Self::Pajek,
        Self::Graph6,
        Self::Sparse6,
        Self::Digraph6,
        Self::Off,
        Self::Obj,
        Self::Ply,
        Self::PointTable,
        Self::Tsplib,
        Self::GeoJson,
        Self::Sif,
        Self::Gexf,
        Self::NodeLink,
        Self::Cytoscape,
        Self::Dot,
        Self::Tntp,
        Self::Stl,
        Self::Xyz,
        Self::Parquet,
        Self::Osm,
        Self::GeoPackage,
        Self::Shapefile,
    ];

    /// The format's short name.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    fn names(self) -> &'static [&'static str] {
        match self {
            Self::EdgeList => &["edgelist", "edges", "snap", "csv", "tsv", "gephi"],
            Self::AdjacencyList => &["adjlist", "adjacencylist"],
            Self::AdjacencyMatrix => &["matrix", "adjacencymatrix"],
            Self::Metis => &["metis", "graph", "chaco"],
            Self::Dimacs => &["dimacs", "col", "clq", "dimacscol", "dimacssp"],
            Self::Pace => &["pace", "gr"],
            Self::MatrixMarket => &["mtx", "matrixmarket", "mm"],
            Self::Konect => &["konect"],
            Self::GraphMl => &["graphml"],
            Self::Gml => &["gml"],
            Self::Pajek => &["pajek", "net", "paj"],
            Self::Graph6 => &["graph6", "g6"],
            Self::Sparse6 => &["sparse6", "s6"],
            Self::Digraph6 => &["digraph6", "d6"],
            Self::Off => &["off"],
            Self::Obj => &["obj"],
            Self::Ply => &["ply"],
            Self::PointTable => &["points", "pointscsv", "xy"],
            Self::Tsplib => &["tsplib", "tsp"],
            Self::GeoJson => &["geojson"],
            Self::Sif => &["sif"],
            Self::Gexf => &["gexf"],
            Self::NodeLink => &["nodelink", "json", "d3"],
            Self::Cytoscape => &["cytoscape", "cyjs"],
            Self::Dot => &["dot", "gv", "graphviz"],
            Self::Tntp => &["tntp"],
            Self::Stl => &["stl"],
            Self::Xyz => &["xyz"],
            Self::Parquet => &["parquet", "geoparquet"],
            Self::Osm => &["osm", "pbf", "osmpbf", "osmxml"],
            Self::GeoPackage => &["gpkg", "geopackage"],
            Self::Shapefile => &["shapefile", "shp"],
        }
    }

    /// Whether files of this format hold points and no edges. GeoJSON may hold lines instead.
    pub fn holds_points(self) -> bool {
        matches!(self, Self::PointTable | Self::Tsplib | Self::GeoJson | Self::Xyz)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let plain = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        Self::ALL.iter().copied().find(|format| format.names().contains(&&*plain)).ok_or_else(
            || {
                let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
                let (name, names) = (quote(name), names.join(", "));
                Error::new(ErrorKind::Option, format!("{name} is not one of the formats: {names}"))
            },
        )
    }
}
