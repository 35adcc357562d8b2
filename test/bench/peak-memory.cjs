// Preloaded into a measured process, which then leaves its peak resident memory, in KiB, in a file.
process.on('exit', () =>
  require('node:fs').writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)),
);
