import { Component, type ReactNode } from 'react';
import { FailureAlert } from '../components/failure-alert.tsx';

interface Caught {
  error?: unknown;
}

export class ErrorBoundary extends Component<{ children: ReactNode }, Caught> {
  override state: Caught = {};

  static getDerivedStateFromError(error: unknown): Caught {
    return { error };
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    return <FailureAlert error={this.state.error} onRetry={() => this.setState({ error: undefined })} />;
  }
}
