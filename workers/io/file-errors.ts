import { HoloformError } from '../core/errors.js';

const CAUSES: Record<string, string> = {
  EACCES: 'permission was denied. Check its permissions, or choose another place.',
  EPERM: 'permission was denied, or another program has it open. Close that program, or choose another place.',
  EBUSY: 'another program has it open. Close that program and try again.',
  EEXIST: 'a file of that name is in the way. Choose another name.',
  EISDIR: 'it is a folder. Name a file.',
  ENOTDIR: 'a part of its path is not a folder. Check the path.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  ELOOP: 'its links go round in a circle. Check the path.',
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk.',
  EFBIG: 'it would be larger than the system allows. Choose another disk.',
  EROFS: 'the disk is read-only. Choose another place.',
};

/** The system's code for a failure, such as ENOENT. Undefined for errors of other kinds. */
export function systemCode(error: unknown): string | undefined {
  const isSystemError = error instanceof Error && 'syscall' in error && 'code' in error;
  return isSystemError ? String(error.code) : undefined;
}

/** Puts a failure of the file system into plain words, and passes other errors through. */
export function explainFileError(error: unknown, action: string, whenMissing: string): unknown {
  const code = systemCode(error);
  if (code === undefined) return error;
  const cause = code === 'ENOENT' ? whenMissing : (CAUSES[code] ?? `the system reported ${code}. Check the disk.`);
  return new HoloformError('io', `${action}: ${cause}`);
}
