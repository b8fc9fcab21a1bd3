// The saved states of an image, from its home.

export const JDK_STATE: string = 'lib/server/jdk.state';
export const APPLICATION_STATE: string = 'lib/server/application.state';
