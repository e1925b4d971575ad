// Package child keeps the programs that vid2score starts from outliving it.
package child
