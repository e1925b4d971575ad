package basicpitch

import "vid2score/internal/sound/neural"

// productWidth is the fewest columns at which a matrix product runs at full speed.
const productWidth = 32

// convShape describes a convolution over time and frequency, padded as TensorFlow's "SAME".
type convShape struct {
	frames, bins int // of the kernel
	in, out      int // channels
	stride       int // in bins
}

// conv keeps its input as frames of bins of channels, so that what a kernel
// covers in one frame is one run of memory. A kernel with few output channels
// is laid out several times over, shifted, to fill a product's width.
type conv struct {
	convShape
	inBins, outBins int
	together        int // output bins in one row of the product
	kernel          []neural.Matrix
	biases          []float32
	input, output   []float32
	inRow, outRow   int // floats a frame, with padding
}

// newConv takes a kernel in the order frame, bin, input channel, output channel.
func newConv(shape convShape, inBins int, kernel, biases []float32) *conv {
	c := &conv{convShape: shape, inBins: inBins, outBins: inBins / shape.stride, together: productWidth / shape.out}
	size := c.bins * c.in * c.out
	for frame := range c.frames {
		c.kernel = append(c.kernel, spread(neural.Dense(kernel[frame*size:][:size], c.out), c.together, c.stride*c.in))
	}
	for range c.together {
		c.biases = append(c.biases, biases...)
	}
	groups := (c.outBins + c.together - 1) / c.together
	c.inRow, c.outRow = (groups*c.together*c.stride+c.bins)*c.in, groups*productWidth
	c.input, c.output = make([]float32, (Frames+c.frames-1)*c.inRow), make([]float32, Frames*c.outRow)
	return c
}

// spread puts copies of a kernel side by side, each so many rows below the last.
func spread(kernel neural.Matrix, copies, step int) neural.Matrix {
	wide := neural.Dense(make([]float32, (kernel.Rows+(copies-1)*step)*kernel.Cols*copies), kernel.Cols*copies)
	for i := range copies {
		for row := range kernel.Rows {
			copy(wide.Row(row + i*step)[i*kernel.Cols:], kernel.Row(row))
		}
	}
	return wide
}

// inputAt is where the caller writes a frame.
func (c *conv) inputAt(frame int) []float32 {
	return c.input[(frame+c.frames/2)*c.inRow+(c.bins-c.stride)/2*c.in:][:c.inBins*c.in]
}

func (c *conv) outputAt(frame int) []float32 { return c.output[frame*c.outRow:][:c.outBins*c.out] }

func (c *conv) run(activate func([]float32)) {
	for at := 0; at < len(c.output); at += productWidth {
		copy(c.output[at:], c.biases)
	}
	for group := range c.outRow / productWidth {
		out := neural.Matrix{Data: c.output[group*productWidth:], Rows: Frames, Cols: productWidth, RowStep: c.outRow, ColStep: 1}
		for frame, kernel := range c.kernel {
			in := c.input[frame*c.inRow+group*c.together*c.stride*c.in:]
			neural.AddProduct(out, neural.Matrix{Data: in, Rows: Frames, Cols: kernel.Rows, RowStep: c.inRow, ColStep: 1}, kernel)
		}
	}
	for frame := range Frames {
		activate(c.outputAt(frame))
	}
}

func (c *conv) feed(next *conv) {
	for frame := range Frames {
		copy(next.inputAt(frame), c.outputAt(frame))
	}
}
