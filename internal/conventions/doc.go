// Package conventions holds the tests of the project as a whole: which package
// may import which, that the exported surface is kept, that the pages generated
// from tables are fresh, and that what the manual shows works.
package conventions
