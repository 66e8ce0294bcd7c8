import { Avatar } from '@mantine/core';
import { UserRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { photoPath } from '../../shared/api/photos.ts';
import { useFileUrl } from '../api/hooks.ts';

const LARGEST_THUMBNAIL = 80;

interface PhotoProps {
  /** Any id of the person: a photo is shown only to those who may see them. */
  personId: string;
  hash: string | undefined;
  size: number;
  /** Leave it out beside the person's name. */
  alt?: string;
}

/** A person's photo, or an outline where there is none or it has not arrived. */
export function Photo({ personId, hash, size, alt = '' }: PhotoProps): ReactNode {
  const url = useFileUrl(hash && photoPath(personId, hash, size <= LARGEST_THUMBNAIL ? 'thumbnail' : 'full'));
  return (
    <Avatar
      src={url}
      alt={alt}
      size={size}
      radius={size <= LARGEST_THUMBNAIL / 2 ? size : 'md'}
      color="gray"
      flex="none"
    >
      <UserRound size={size / 2} />
    </Avatar>
  );
}
