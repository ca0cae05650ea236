package detect

import (
	"bytes"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
)

// Files are the files of one network, by what they add to it.
type Files struct {
	Links []*File // one, or several of DIMACS
	Flow  *File
	Extra []*File // coordinates, shapes and settings
}

// IsLinks reports whether the file is surely a network.
func (f *File) IsLinks() bool {
	return slices.Contains([]Format{LinkTable, TNTPNet, DIMACS, GraphML, OSM}, f.Format)
}

// Sort checks that the files make one network.
func Sort(files []*File) (s Files, err error) {
	for _, f := range files {
		switch {
		case f.Format == TNTPFlow && s.Flow == nil:
			s.Flow = f
		case f.Format == TNTPFlow:
			return s, f.ErrorAt(0, "", "this is a second flow file, after %s", s.Flow.Name)
		case !f.IsLinks():
			s.Extra = append(s.Extra, f)
		case len(s.Links) == 0 || f.Format == DIMACS && s.Links[0].Format == DIMACS:
			s.Links = append(s.Links, f)
		default:
			return s, f.ErrorAt(0, "", "this is a second network, after %s; only DIMACS files can be combined", s.Links[0].Name)
		}
	}
	// Some files are the network only if no other is.
	i := slices.IndexFunc(s.Extra, func(f *File) bool {
		return f.Format == GeoJSON || f.Format == NodeTable && table.FindEnds(f.Names).From >= 0
	})
	switch {
	case len(s.Links) == 0 && s.Flow != nil && s.Flow.isPlainTable():
		s.Flow.Format = LinkTable
		s.Links, s.Flow = []*File{s.Flow}, nil
	case s.Flow != nil && (len(s.Links) == 0 || s.Links[0].Format != TNTPNet):
		err = s.Flow.ErrorAt(0, "", "this is a TNTP flow file, which needs its TNTP network file")
	case len(s.Links) > 0:
	case i >= 0:
		s.Links = []*File{s.Extra[i]}
		if s.Extra = slices.Delete(s.Extra, i, i+1); s.Links[0].Format == NodeTable {
			s.Links[0].Format = LinkTable
		}
	case len(s.Extra) == 0:
		err = text.Invalidf("there is no file to read")
	case s.Extra[0].Bare:
		err = s.Extra[0].ErrorAt(0, "", "these rows have no header; if they are links, say so with Options.Columns from=1,to=2,cost=3, and if they are coordinates, add the file of links")
	default:
		err = s.Extra[0].ErrorAt(0, "", "this holds coordinates, which need a file of links")
	}
	// Shapes come before nodes.
	slices.SortStableFunc(s.Extra, func(a, b *File) int { return int(b.Format) - int(a.Format) })
	return s, err
}

// isPlainTable reports whether a file with the header of a flow file is more
// likely a table of links that happens to have those columns: TNTP pads its tabs.
func (f *File) isPlainTable() bool {
	return f.Separator == '\t' && len(f.Metadata) == 0 && !bytes.Contains(f.Text, []byte(" \t"))
}
