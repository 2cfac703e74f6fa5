// Draws the print version of a chart with the Plotly that the page has already loaded, so nothing need be installed.

function checksum(bytes) {
  let crc = ~0
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
  }
  return ~crc >>> 0
}

// A canvas records no resolution. Without this chunk a word processor would place the picture three times too large.
function withResolution(png, dpi) {
  const afterHeader = 33
  const chunk = new Uint8Array(21)
  const view = new DataView(chunk.buffer)
  view.setUint32(0, 9)
  chunk.set(new TextEncoder().encode("pHYs"), 4)
  view.setUint32(8, Math.round(dpi / 0.0254))
  view.setUint32(12, Math.round(dpi / 0.0254))
  view.setUint8(16, 1)
  view.setUint32(17, checksum(chunk.subarray(4, 17)))
  return [png.subarray(0, afterHeader), chunk, png.subarray(afterHeader)]
}

async function save(data, format) {
  const { width, height } = data.plot.layout
  const scale = format === "png" ? data.scale : 1
  const image = await window.Plotly.toImage(data.plot, { format, width, height, scale, imageDataOnly: true })
  const parts = format === "png" ? withResolution(Uint8Array.from(atob(image), c => c.charCodeAt(0)), data.dpi) : [image]
  const link = document.createElement("a")
  link.href = URL.createObjectURL(new Blob(parts, { type: format === "png" ? "image/png" : "image/svg+xml" }))
  link.download = `${data.name}.${format}`
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60000)
}

export default function ({ data, parentElement }) {
  const problem = parentElement.querySelector("p")
  for (const button of parentElement.querySelectorAll("button")) {
    button.onclick = () => save(data, button.value).catch(error => {
      problem.textContent = `The chart could not be drawn: ${error.message}`
    })
  }
}
