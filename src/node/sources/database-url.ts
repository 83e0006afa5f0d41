/** Also the spellings of SQLAlchemy and JDBC. */
const POSTGRES_SCHEME = /^(jdbc:)?postgres(ql)?(\+\w+)?:\/\//i;
const SECRET_PARAMETER = /([?&])(ssl)?password=[^&]*/gi;

/** Whether a location is the URL of a PostgreSQL database. */
export function isPostgresUrl(location: string): boolean {
  return POSTGRES_SCHEME.test(location);
}

/** Whether a location is a URL or a connection string, and so may hold a password. */
export function isConnectionString(location: string): boolean {
  return /^[a-z][\w+:.-]+:\/\/|^[\w+.-]{2,}:\S*@|(^|[\s;])(password|pwd)\s*=/i.test(location);
}

/**
 * Cuts a URL around the password after its user. People paste passwords that hold `@`, `/` or `#`
 * unescaped, so it runs to the last `@` that is not in a parameter.
 */
function splitAtPassword(url: string): { before: string; password: string; after: string } | undefined {
  const start = url.indexOf('://') + 3;
  const parameters = url.search(/[?&](user|password|ssl\w*|host|port|dbname|options|application_name)=/i);
  const [colon, at] = [
    url.indexOf(':', start),
    url.lastIndexOf('@', parameters < 0 ? url.length : parameters),
  ];
  if (start < 3 || colon < 0 || at < colon) return undefined;
  return { before: url.slice(0, colon), password: url.slice(colon + 1, at), after: url.slice(at) };
}

/** A database's location without any password. The URL still connects if `PGPASSWORD` is set. */
export function withoutPassword(location: string): string {
  if (!location.includes('://')) return location;
  const parts = splitAtPassword(location);
  return (parts ? parts.before + parts.after : location)
    .replace(SECRET_PARAMETER, '$1')
    .replace(/([?&])&+/g, '$1')
    .replace(/[?&]$/, '');
}

/** The URL as the driver needs it: with the usual scheme, and with the password escaped. */
export function driverUrl(location: string): string {
  const url = location.replace(POSTGRES_SCHEME, 'postgres://');
  const parts = splitAtPassword(url);
  if (!parts) return url;
  let { password } = parts;
  try {
    password = decodeURIComponent(password);
  } catch {
    // A percent sign that starts no escape is part of a password that was never escaped.
  }
  return `${parts.before}:${encodeURIComponent(password)}${parts.after}`;
}
