// Package netfile reads networks from files. It gives a gonum multigraph and
// its objectives, ready for package shortestpath.
//
// Formats are told apart by content, in any order. Any file may be packed with
// gzip or bzip2 and be in UTF-8 or UTF-16; tables and XML also in Windows-1252.
// What is left out of a file or assumed is reported in [Network.Warnings], and
// what is ambiguous is a [ParseError]. The module's docs/networks.md and
// docs/maps.md have the rules in full.
//
// # Tables
//
// A header names the columns from and to, and each row is a link. Each column of
// costs, NAME, is an objective. Its deviations are in NAME_dev, or its upper ends
// in NAME_max, if either exists.
//
//	from,to,street,time,time_dev,toll
//	Depot,Bridge,Mill Lane,4.5,2,0
//
// Cells are separated by commas, semicolons, tabs or bars. Numbers have a
// decimal point or a decimal comma, and no thousands separator. Column names are
// read in lower case, with underscores for spaces. A unit in brackets is no part
// of the name, but a deviation is converted to the unit of its cost.
//
// A link is one-way unless a column such as oneway, directed, direction or
// reverse_cost says otherwise, and a cost of inf closes it. The tables of GMNS,
// AequilibraE, OSMnx, pgRouting and Gephi are read as they are, with geometry in
// WKT or WKB. Options.Columns maps any others.
//
// # GraphML and GeoJSON
//
// The attributes of edges and the properties of lines are read like columns.
// Lines are two-way unless a property says otherwise, and have a length in metres.
// One that names its end nodes is a link; others are joined where they meet.
//
// # OpenStreetMap
//
// XML or PBF gives a network for a car or a [Vehicle], with time in seconds and
// length in metres. It follows one-way streets, access, speed, barriers, turn
// restrictions, and limits on size and load, but no rule that holds only at times.
// The deviation of time is a default by the class of road. The tags of ways mean the
// same in the other formats.
//
// # TNTP
//
// A network file gives the objectives time, length and, if it has that column,
// toll. With a flow file, the deviation of time is the BPR delay at the link's
// volume. A node below FIRST THRU NODE is terminal. A link whose time is
// infinite or empty is closed.
//
// # DIMACS
//
// Each cost of the arcs in a .gr file is an objective: cost1, cost2 and so on,
// counted through all the files, which must list the same arcs in the same order.
//
// # Coordinates
//
// A CSV with the columns node, x and y (or lon and lat), a TNTP node file, a
// DIMACS .co file or GeoJSON points give the nodes their positions. With those,
// [Network.Locate] finds the nodes near two places, and [Exposure] counts the
// people near each link.
//
// # Observations
//
// [Network.Observations] matches a table of measured costs to the links.
//
// # Limits
//
// Reading takes time and memory in proportion to the input. A line or an XML tag
// may have 1 MiB, a GeoJSON feature 16 MiB, a table 1,024 columns, and a network
// 64 objectives. XML and JSON may be nested 64 deep. Past its first 16 MiB, a file
// may unpack to 100 times its size. [Options] has the limits on links, bytes and
// memory.
package netfile
