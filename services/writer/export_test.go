package writer

// QueueLength is how many commands may wait.
const QueueLength = queueLength

// Queued is how many do.
func (w *Writer) Queued() int { return len(w.queue) }
