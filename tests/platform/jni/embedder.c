// A C program that creates a VM on its first thread. Its arguments are the path of libjvm.so and then VM options.

#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdio.h>

#define JNI(function, ...) (*env)->function(env __VA_OPT__(, ) __VA_ARGS__)

static JavaVM *vm;

static void print_object(JNIEnv *env, jobject object) {
  jmethodID to_string = JNI(GetMethodID, JNI(FindClass, "java/lang/Object"), "toString", "()Ljava/lang/String;");
  jstring text = JNI(CallObjectMethod, object, to_string);
  const char *characters = JNI(GetStringUTFChars, text, NULL);
  puts(characters);
  JNI(ReleaseStringUTFChars, text, characters);
}

static void print_current_thread(JNIEnv *env) {
  jclass type = JNI(FindClass, "java/lang/Thread");
  jobject thread = JNI(CallStaticObjectMethod, type, JNI(GetStaticMethodID, type, "currentThread", "()Ljava/lang/Thread;"));
  print_object(env, thread);
  printf("daemon %d\n", JNI(CallBooleanMethod, thread, JNI(GetMethodID, type, "isDaemon", "()Z")));
}

static jint called_back(JNIEnv *env, jclass owner, jint depth) {
  return JNI(CallStaticIntMethod, owner, JNI(GetStaticMethodID, owner, "recurseInJava", "(I)I"), depth);
}

static void *attach_twice(void *unused) {
  JNIEnv *env;
  JavaVMAttachArgs settings = {JNI_VERSION_10, "from C", NULL};
  (*vm)->AttachCurrentThread(vm, (void **)&env, &settings);
  print_current_thread(env);
  (*vm)->DetachCurrentThread(vm);
  (*vm)->AttachCurrentThreadAsDaemon(vm, (void **)&env, NULL);
  print_current_thread(env);
  (*vm)->DetachCurrentThread(vm);
  return NULL;
}

int main(int count, char **arguments) {
  void *library = dlopen(arguments[1], RTLD_NOW | RTLD_GLOBAL);
  if (library == NULL) return puts(dlerror()), 1;
  jint (*create)(JavaVM **, JNIEnv **, JavaVMInitArgs *) = dlsym(library, "JNI_CreateJavaVM");
  jint (*list)(JavaVM **, jsize, jsize *) = dlsym(library, "JNI_GetCreatedJavaVMs");

  JavaVMOption options[count];
  for (int index = 2; index < count; index++) options[index - 2] = (JavaVMOption){arguments[index], NULL};
  JavaVMInitArgs settings = {JNI_VERSION_10, count - 2, options, JNI_FALSE};
  JNIEnv *env, *second_env;
  JavaVM *listed, *second;
  jsize vm_count;
  printf("created %d\n", create(&vm, &env, &settings));
  list(&listed, 1, &vm_count);
  printf("listed %d %d\n", vm_count, listed == vm);
  print_current_thread(env);

  jclass natives = JNI(FindClass, "Natives");
  JNINativeMethod method = {"recurse", "(I)I", called_back};
  JNI(RegisterNatives, natives, &method, 1);
  printf("called back %d\n", called_back(env, natives, 50));
  called_back(env, natives, 1 << 30);
  jthrowable overflow = JNI(ExceptionOccurred);
  JNI(ExceptionClear);
  print_object(env, overflow);

  pthread_t thread;
  pthread_create(&thread, NULL, attach_twice, NULL);
  pthread_join(thread, NULL);
  printf("destroyed %d\n", (*vm)->DestroyJavaVM(vm));
  printf("another is refused %d\n", create(&second, &second_env, &settings) != JNI_OK);
  return 0;
}
