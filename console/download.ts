export function download(name: string, text: string): void {
  const type = name.endsWith(".html") ? "text/html" : name.endsWith(".csv") ? "text/csv" : "text/plain";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
